import assert from 'node:assert/strict';
import { test } from 'node:test';
import { until } from '../support/waiting.js';
import { openPrinted } from './printed-config.js';
import { sanctum } from './recipes/sanctum.js';
import { DEMO, serveStandIn } from './stand-in.js';

test('Laravel Sanctum with cookies', async (t) => {
  const { tab, server } = await openPrinted(t, 'Laravel Sanctum with cookies', async (world) =>
    serveStandIn(await world.otherSite(), sanctum),
  );
  const things = (method) => tab.fetch(`${server.url}/things`, { method });
  const logIn = async () =>
    assert.deepEqual(await tab.logIn(DEMO.name, DEMO.password), { value: { two_factor: false } });

  await t.test("a bad login rejects with the backend's answer", async () => {
    const { error } = await tab.logIn(DEMO.name, 'wrong');
    assert.deepEqual([error.status, error.body], sanctum.badLogin);
    assert.equal(await tab.signedIn(), false);
  });

  await t.test('a login authorises reads and writes, with nothing in the storage', async () => {
    await logIn();
    assert.deepEqual([await things('GET'), await things('POST')], [200, 200]);
    assert.deepEqual(await tab.run(() => window.app.auth.claims), server.user(DEMO.name));
    assert.deepEqual(await tab.stored(), {});
  });

  await t.test('the session is back after a reload', async () => {
    await tab.reload();
    await until(tab.signedIn);
    assert.equal(await things('POST'), 200);
  });

  await t.test('a logout ends the session at the server', async () => {
    await tab.call('logout');
    await until(() => ![...server.sessions.values()].some(({ user }) => user));
    assert.equal(await tab.signedIn(), false);
    assert.equal(await things('GET'), 401);
  });

  await t.test('once the server has dropped the session, a read signs the user out', async () => {
    await logIn();
    server.sessions.clear();
    assert.equal(await things('GET'), 401);
    assert.equal(await tab.signedIn(), false);
  });

  await t.test('the CSRF cookie of that dead session does not block the next login', logIn);

  await t.test('after a 419, getMe() signs the user out', async () => {
    server.sessions.clear();
    assert.equal(await things('POST'), 419);
    assert.equal(await tab.signedIn(), true);
    assert.equal((await tab.call('getMe')).error.status, 401);
    assert.equal(await tab.signedIn(), false);
  });
});
