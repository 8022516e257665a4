import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bearer } from 'better-auth/plugins';
import { until } from '../support/waiting.js';
import { startBetterAuth } from './better-auth-server.js';
import { openPrinted } from './printed-config.js';
import { DEMO } from './stand-in.js';

async function openApp(t, heading, settings) {
  const { tab, server } = await openPrinted(t, heading, ({ site }) =>
    startBetterAuth(t, { appOrigin: site.url, ...settings }),
  );
  return {
    tab,
    server,
    things: () => tab.fetch(`${server.url}/things`),
    logIn: async () => assert.equal((await tab.logIn(DEMO.name, DEMO.password)).value?.user.email, DEMO.name),
  };
}

/** What holds in both modes. It leaves the user signed out. */
async function testAccount(t, { tab, server, things, logIn }) {
  await t.test('a visitor is signed out, with no error', async () => {
    assert.equal(await things(), 401);
    assert.equal(await tab.signedIn(), false);
    assert.deepEqual(await tab.published('auth:error'), []);
  });

  await t.test("a bad login rejects with the backend's answer", async () => {
    const { error } = await tab.logIn(DEMO.name, 'wrong');
    assert.deepEqual([error.status, error.body.code], [401, 'INVALID_EMAIL_OR_PASSWORD']);
    assert.equal(await tab.signedIn(), false);
  });

  await t.test('a login authorises requests, also after a reload', async () => {
    await logIn();
    assert.equal(await things(), 200);
    await tab.reload();
    assert.equal(await things(), 200);
    assert.equal((await tab.call('getMe')).value.user.email, DEMO.name);
  });

  await t.test('a logout ends the session at the server', async () => {
    assert.equal(server.tables.session.length, 1);
    await tab.call('logout');
    await until(() => server.tables.session.length === 0);
    assert.equal(await things(), 401);
    assert.deepEqual(await tab.published('auth:error'), []);
  });

  await t.test('a signup signs in', async () => {
    assert.equal((await tab.signUp('new@example.com', 'another password', 'New')).value?.user.name, 'New');
    assert.equal(await things(), 200);
  });

  await t.test('once the server has ended the session, a 401 signs the user out', async () => {
    server.endSessions();
    assert.equal(await things(), 401);
    assert.equal(await tab.signedIn(), false);
    assert.equal((await tab.published('auth:expired')).length, 1);
  });
}

test('better-auth with cookies, the real server', async (t) => {
  const app = await openApp(t, 'better-auth with cookies');
  const { tab, logIn } = app;
  await testAccount(t, app);

  await t.test('the claims name the user, and nothing is in the storage', async () => {
    await logIn();
    assert.equal(await tab.run(() => window.app.auth.claims.user.email), DEMO.name);
    assert.deepEqual(await tab.stored(), {});
  });
});

test('better-auth with bearer tokens, the real server on another site', async (t) => {
  const app = await openApp(t, 'better-auth with bearer tokens', {
    hostname: '127.0.0.1',
    plugins: [bearer({ requireSignature: true })],
  });
  const { tab, server, things, logIn } = app;
  await testAccount(t, app);

  await t.test('the token is opaque, and no cookie is kept', async () => {
    await logIn();
    assert.equal(await tab.run(() => window.app.auth.claims), null);
    assert.deepEqual(await tab.page.context().cookies(), []);
  });

  await t.test('use extends the session under the same token', async () => {
    const nearEnd = new Date(Date.now() + 3_600_000);
    server.tables.session[0].expiresAt = nearEnd;
    assert.equal(await things(), 200);
    assert.ok(server.tables.session[0].expiresAt > nearEnd);
    assert.equal(await things(), 200);
  });

  await t.test('getMe() gives null for a session that the server has ended', async () => {
    server.endSessions();
    assert.deepEqual(await tab.call('getMe'), { value: null });
  });
});
