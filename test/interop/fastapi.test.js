import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openPythonApp } from './python-app.js';

const LIFE = 1800;

for (const formClass of ['OAuth2PasswordRequestForm', 'OAuth2PasswordRequestFormStrict']) {
  test(`FastAPI, with ${formClass}`, async (t) => {
    const app = await openPythonApp(t, 'FastAPI', 'fastapi_site.py', { formClass, tokenSeconds: LIFE });
    const { tab, things, logIn, pass } = app;
    const changeKey = () => app.server.endSessions({});

    await app.testLogin({ status: 401, keys: ['detail'] });

    await t.test('a token that the server refuses ends the session', async () => {
      await changeKey();
      await app.assertEndsAtNextRequest();
    });

    await t.test('a logout drops the token, which stays valid at the server', async () => {
      await logIn();
      const headers = { authorization: `Bearer ${await tab.token()}` };
      await tab.call('logout');
      assert.equal(await things(), 401);
      assert.deepEqual(await tab.stored(), {});
      assert.equal(await app.statusOf('/things', { headers }), 200);
    });

    await t.test('the session ends when its token expires', async () => {
      await logIn();
      await pass(LIFE - 60);
      assert.equal(await things(), 200);
      await pass(61);
      assert.equal(await tab.signedIn(), false);
    });

    await t.test('without logoutOnInvalidToken, a refused token would leave the app signed in', async () => {
      await tab.run(() => void window.app.config.configure({ logoutOnInvalidToken: false }));
      await logIn();
      await changeKey();
      assert.equal(await things(), 401);
      assert.equal(await tab.signedIn(), true);
    });
  });
}
