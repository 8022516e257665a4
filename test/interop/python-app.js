import assert from 'node:assert/strict';
import { openPrinted } from '../backends/printed-config.js';
import { DEMO } from '../backends/stand-in.js';
import { startPython } from './servers/python.js';

/** Opens an app that has the 0.2.0 manual's recipe under `heading`, with a real Python server behind it. */
export async function openPythonApp(t, heading, script, settings) {
  const { tab, server } = await openPrinted(t, heading, ({ site }) =>
    startPython(t, script, { appOrigin: site.url, ...settings }),
  );
  await server.addUser({ username: DEMO.name, password: DEMO.password });
  const things = () => tab.fetch(`${server.url}/things`);

  const app = {
    tab,
    server,
    things,
    /** The status that the server gives a call from outside the browser. */
    statusOf: async (path, init) => (await fetch(server.url + path, init)).status,
    count: async (event) => (await tab.published(event)).length,
    async logIn() {
      assert.equal((await tab.logIn(DEMO.name, DEMO.password)).error, undefined);
      assert.equal(await things(), 200);
    },
    async pass(seconds) {
      server.skip(seconds);
      await tab.sleep(seconds);
    },

    /** What every recipe starts with. It leaves the user signed in. */
    async testLogin(badLogin) {
      await t.test("a bad login rejects with the backend's answer", async () => {
        const { error } = await tab.logIn(DEMO.name, 'wrong');
        assert.deepEqual([error.code, error.status, Object.keys(error.body)], ['http', badLogin.status, badLogin.keys]);
        assert.equal(await things(), 401);
      });

      await t.test('a login authorises requests, also after a reload', async () => {
        await app.logIn();
        await tab.reload();
        assert.equal(await things(), 200);
      });
    },

    /** A request gets a 401, and that ends the session. */
    async assertEndsAtNextRequest() {
      const before = await app.count('auth:expired');
      assert.equal(await things(), 401);
      assert.equal(await tab.signedIn(), false);
      assert.equal(await app.count('auth:expired'), before + 1);
    },
  };
  return app;
}
