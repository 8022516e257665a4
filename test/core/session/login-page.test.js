// A login page and a logout page on the server, in real tabs.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { Reply } from '../../support/site.js';
import { until } from '../../support/waiting.js';

const entry = `
  import { boot } from './browser-page.js';
  boot(({ logoutPage, ...options }) => ({
    ...options,
    session: 'cookie',
    loginPageUrl: (returnTo) => '/auth/start?rd=' + encodeURIComponent(returnTo),
    logoutPageUrl: logoutPage && ((user) => '/auth/end?user=' + user.id),
  }));`;

/** The server's page signs the visitor in with no question, as single sign-on does, unless `admits` is off. */
async function setUp(t) {
  const world = await browserApp(t, { entry });
  const { site } = world;
  const server = { admits: true, isSignedIn: false };
  const to = (location) => new Reply(302, '', { location });
  site.on('GET /auth/me', () => (server.isSignedIn ? { id: 7 } : new Reply(401)));
  site.on('GET /auth/start', ({ query }) => ((server.isSignedIn = server.admits), to(query.get('rd'))));
  site.on('GET /auth/end', () => ((server.isSignedIn = false), to('/')));
  site.on('POST /auth/logout', () => ((server.isSignedIn = false), {}));
  const visits = () => site.asked('GET /auth/start').map(({ query }) => query.get('rd'));
  return { world, site, server, visits };
}

const start = (tab, method) => tab.run((name) => void window.app.auth[name](), method);

for (const [address, setup] of [
  ['/?lang=de#/orders/7?tab=paid', {}],
  ['/shop/orders/7?tab=paid#total', { root: '/shop/' }],
]) {
  test(`a visitor of ${address} logs in on the server's page and comes back`, async (t) => {
    const { world, site, visits } = await setUp(t);
    const tab = await world.open(address, {}, setup);
    await tab.shows('orders');
    assert.deepEqual([tab.page.url(), visits()], [site.url + address, [address]]);
  });
}

test('returnTo stays on the origin, whatever path the page was opened under', async (t) => {
  const { world, site, visits } = await setUp(t);
  const tab = await world.open('/');
  await tab.run(() => history.pushState(null, '', `${location.origin}//elsewhere.test/#/`));
  await start(tab, 'visitLoginPage');
  await until(() => visits().length);
  assert.equal(new URL(visits()[0], site.url).origin, site.url);
});

test('a visitor who comes back signed out lands on the login route, and visitLoginPage leads to the wanted page', async (t) => {
  const { world, server, visits } = await setUp(t);
  server.admits = false;
  const tab = await world.open('/#/orders/7');
  await tab.shows('login');
  server.admits = true;
  await start(tab, 'visitLoginPage');
  await tab.shows('orders');
  assert.deepEqual(visits(), ['/#/orders/7', '/#/orders/7']);
});

test('after a logout no tab is sent, but after an expiry it is', async (t) => {
  const { world, server, visits } = await setUp(t);
  const first = await world.open('/#/orders', { logoutUrl: '/auth/logout' });
  await first.shows('orders');
  server.isSignedIn = false;
  await first.run(() => (sessionStorage.aurelia_token_login_page -= 10_000));
  await first.run(() => void window.app.auth.getMe().catch(() => {}));
  await until(() => visits().length === 2);
  await first.shows('orders');
  const second = await world.tab('/#/orders');
  await second.call('logout');
  await first.shows('login');
  await (await world.tab('/#/orders')).shows('login');
  assert.equal(visits().length, 2);
});

test('a session that ends as soon as it is back does not send the visitor round again', async (t) => {
  const { world, site, visits } = await setUp(t);
  site.on('GET /api/orders', new Reply(401));
  const tab = await world.open('/#/orders');
  await tab.shows('orders');
  await tab.fetch('/api/orders');
  await tab.shows('login');
  assert.equal(visits().length, 1);
});

test('logoutPageUrl makes a logout a visit, and gets the user', async (t) => {
  const { world, site, server } = await setUp(t);
  const tab = await world.open('/#/orders', { logoutPage: true, logoutUrl: '/auth/logout' });
  await tab.shows('orders');
  await start(tab, 'logout');
  await until(() => !server.isSignedIn);
  assert.deepEqual([site.asked('GET /auth/end')[0].query.get('user'), site.asked('POST /auth/logout')], ['7', []]);
  await (await world.tab('/#/orders')).shows('login');
});

for (const requestFormat of ['json', 'form']) {
  test(`a CSRF token from a reply goes in the ${requestFormat} body of the plugin's own posts, and in no other`, async (t) => {
    const { world, site, server } = await setUp(t);
    let serial = 0;
    site.on('GET /auth/csrf', () => ({ value: `a&b ${(serial += 1)}` }));
    site.on('POST /auth/login', () => ((server.isSignedIn = true), {}));
    const csrf = { url: '/auth/csrf', responseProp: 'value', field: 'token' };
    const tab = await world.open('/', { csrf, requestFormat, logoutUrl: '/auth/logout' });
    await tab.call('login', 'ada', 'secret');
    await tab.fetch('/api/orders', { method: 'POST', body: '{}' });
    await tab.call('logout');
    const bodyOf = (route) =>
      site.asked(route)[0].json ?? Object.fromEntries(new URLSearchParams(site.asked(route)[0].text));
    await until(() => !server.isSignedIn);
    assert.deepEqual(['POST /auth/login', 'POST /api/orders', 'POST /auth/logout'].map(bodyOf), [
      { email: 'ada', password: 'secret', token: 'a&b 1' },
      {},
      { token: 'a&b 2' },
    ]);
  });
}
