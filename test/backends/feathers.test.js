import assert from 'node:assert/strict';
import { test } from 'node:test';
import { until } from '../support/waiting.js';
import feathers, { startFeathers } from './feathers.backend.js';
import { journey } from './journey/index.js';
import { openPrinted } from './printed-config.js';
import { DEMO } from './stand-in.js';

const DAY = 86_400;

journey(feathers);

test('the config that 0.2.0 printed for Feathers, on the real server', async (t) => {
  const { tab, server } = await openPrinted(t, 'Feathers', () => startFeathers(t));
  const things = () => tab.fetch(`${server.url}/things`);

  await t.test('a signup makes the account, and leads to the login page', async () => {
    assert.deepEqual(await tab.signUp(DEMO.name, DEMO.password), { value: { id: 1, email: DEMO.name } });
    await tab.shows('login');
    assert.equal(await things(), 401);
  });

  await t.test("a bad login rejects with the backend's answer", async () => {
    const { error } = await tab.logIn(DEMO.name, 'wrong');
    assert.deepEqual([error.status, error.body.name], [401, 'NotAuthenticated']);
    assert.equal(await tab.signedIn(), false);
  });

  await t.test('a login authorises requests, also after a reload', async () => {
    assert.equal((await tab.logIn(DEMO.name, DEMO.password)).value.user.email, DEMO.name);
    assert.equal(await things(), 200);
    await tab.reload();
    assert.equal(await things(), 200);
    assert.equal(await tab.run(() => window.app.auth.claims.sub), '1');
  });

  await t.test('a logout reaches the server', async () => {
    await tab.call('logout');
    await until(() => server.logouts.length);
    assert.deepEqual(server.logouts, [DEMO.name]);
    assert.equal(await things(), 401);
  });

  await t.test('the session ends when its token expires', async () => {
    await tab.logIn(DEMO.name, DEMO.password);
    await tab.sleep(DAY - 60);
    assert.equal(await tab.signedIn(), true);
    await tab.sleep(61);
    assert.equal(await tab.signedIn(), false);
    assert.equal((await tab.published('auth:expired')).length, 1);
  });
});
