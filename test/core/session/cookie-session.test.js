import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { Reply } from '../../support/site.js';

/** An app whose backend, on another port, keeps the session in a cookie and wants a CSRF header on every POST. */
async function setUp(t, path = '/#/orders') {
  const world = await browserApp(t);
  const api = await world.otherSite();
  const state = { user: null };
  const protect = (handler) => (request) => (request.headers['x-csrf'] === 'a=b c' ? handler(request) : new Reply(419));
  const guard = (handler) => (request) =>
    state.user && request.headers.cookie?.includes('sid=1') ? handler(request) : new Reply(401);
  api.on('GET /csrf', new Reply(204, '', { 'set-cookie': 'XSRF=a%3Db%20c' }));
  api.on(
    'POST /auth/login',
    protect(({ json }) => {
      if (json.password !== 'right') return { success: false };
      state.user = { id: 1, name: 'First', roles: ['admin'] };
      return new Reply(204, '', { 'set-cookie': 'sid=1; HttpOnly; Path=/' });
    }),
  );
  api.on(
    'POST /auth/logout',
    protect(() => ((state.user = null), {})),
  );
  api.on(
    'GET /auth/me',
    guard(() => state.user),
  );
  api.on('PUT /auth/me', protect(guard(({ json }) => Object.assign(state.user, json))));
  api.on('POST /api/data', protect(guard(() => ({}))));
  const options = {
    session: 'cookie',
    logoutUrl: '/auth/logout',
    csrf: { cookie: 'XSRF', header: 'X-CSRF', url: '/csrf' },
  };
  // The base URL is the client's, which the app sets only after the plugin has started.
  const tab = await world.open(path, options, { clientBaseUrl: api.url });
  return { world, api, state, tab };
}

const nav = (tab) => tab.page.locator('nav a').allTextContents();

test('the profile gives the claims, for guards and the nav bar, in other tabs and after a reload', async (t) => {
  const { world, tab } = await setUp(t);
  const other = await world.tab('/#/admin');
  await tab.shows('login');
  assert.deepEqual(await tab.published('auth:error'), []);
  await tab.call('login', 'a', 'right');
  await Promise.all([tab.shows('orders'), other.shows('admin')]);
  await tab.reload();
  await tab.shows('orders');
  assert.deepEqual(
    [await nav(tab), await tab.stored(), await tab.call('getAccessToken')],
    [['Home', 'Orders', 'Admin'], {}, { value: null }],
  );
  await tab.call('updateMe', { name: 'Renamed' });
  await other.page.waitForFunction(() => window.app.auth.claims.name === 'Renamed');
  await tab.call('logout');
  await other.shows('login');
  assert.deepEqual(
    (await other.published('auth:change')).map(({ authenticated }) => authenticated),
    [true, false],
  );
});

test('credentials and the CSRF header go to trusted origins only', async (t) => {
  const { world, api, tab } = await setUp(t);
  const stranger = await world.otherSite({ fallback: () => new Reply(401) });
  await tab.call('login', 'a', 'right');
  assert.equal(await tab.fetch('/api/data', { method: 'POST', body: '{}' }), 200);
  assert.equal(api.asked('POST /api/data')[0].headers.authorization, undefined);
  await tab.fetch(`${stranger.url}/api/data`, { method: 'POST', body: '{}' });
  const { headers } = stranger.requests[0];
  assert.deepEqual([headers.cookie, headers['x-csrf'], await tab.signedIn()], [undefined, undefined, true]);
});

test('a 401 ends the session once, and login returns to the page', async (t) => {
  const { state, tab } = await setUp(t);
  await tab.call('login', 'a', 'right');
  await tab.shows('orders');
  state.user = null;
  await Promise.all([1, 2].map(() => tab.fetch('/api/data', { method: 'POST', body: '{}' })));
  await tab.shows('login');
  assert.equal((await tab.published('auth:expired')).length, 1);
  await tab.call('login', 'a', 'right');
  await tab.shows('orders');
});

test("a logout that leads off the app waits for the server, so the next login on the server's own page holds", async (t) => {
  const { world, api, state, tab } = await setUp(t);
  api.on('GET /server-login', '<h1>Server login</h1>');
  await tab.call('login', 'a', 'right');
  await tab.run((address) => void window.app.auth.logout(address), `${api.url}/server-login`);
  await tab.page.waitForURL('**/server-login');
  state.user = { id: 2 };
  await (await world.tab('/#/orders')).shows('orders');
  assert.equal(api.asked('POST /auth/logout').length, 1);
});

test('a 200 with success: false is a failed login, also while signed in', async (t) => {
  const { tab } = await setUp(t);
  await tab.call('login', 'a', 'right');
  assert.equal((await tab.call('login', 'b', 'wrong')).error.code, 'http');
  assert.deepEqual([await tab.signedIn(), (await tab.published('auth:login')).length], [true, 1]);
});
