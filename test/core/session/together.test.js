// Where two features meet across page loads, in real tabs with real cookies. test/model/ mixes them at random.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { jwt } from '../../support/jwt.js';
import { Reply } from '../../support/site.js';
import { until } from '../../support/waiting.js';

const entry = `
  import { boot } from './browser-page.js';
  import { Account, account } from '../../src/features/account/index.ts';
  import { oidc } from '../../src/oidc/index.ts';
  window.services = { Account };
  boot(({ corp, ...options }) => ({
    ...options,
    features: [account({ twoFactor: true, passwordReset: true })],
    ...(corp && { providers: { corp: oidc(corp) } }),
  }));`;
const COOKIE = { session: 'cookie', logoutUrl: '/auth/logout' };

/** A backend whose cookie and token are the user's name, and a provider whose page has one link. */
async function setUp(t, options, { path = '/', profile = (id) => ({ id }), flow = 'redirect' } = {}) {
  const world = await browserApp(t, { entry });
  const { site } = world;
  const userOf = ({ headers }) => headers.authorization?.slice(7) ?? /sid=(\w+)/.exec(headers.cookie)?.[1];
  const asUser = (name) => new Reply(200, { token: name }, { 'set-cookie': `sid=${name}; Path=/; HttpOnly` });
  const linkedTo = [];
  site.on('POST /auth/login', ({ json }) => asUser(json.email));
  site.on('POST /auth/logout', new Reply(200, {}, { 'set-cookie': 'sid=; Path=/; Max-Age=0' }));
  site.on('POST /auth/reset-password', new Reply(204));
  site.on('GET /auth/me', (request) => (userOf(request) ? profile(userOf(request)) : new Reply(401)));
  site.on('POST /auth/google', (request) => (linkedTo.push(userOf(request)), asUser(userOf(request) ?? 'ada')));
  const provider = await world.otherSite({ hostname: '127.0.0.1' });
  provider.on('GET /authorize', ({ query }) => `<a href="${site.url}/?code=c&state=${query.get('state')}">allow</a>`);
  const google = { clientId: 'app', authorizationEndpoint: `${provider.url}/authorize`, flow };
  const tab = await world.open(path, { providers: { google }, ...options });
  return {
    world,
    site,
    tab,
    linkedTo,
    async leave() {
      await tab.run(() => void window.app.auth.authenticate('google'));
      await tab.page.waitForURL(/authorize/);
    },
    async comeBack() {
      await tab.page.click('a');
      await tab.page.waitForURL(({ origin }) => origin === site.url);
      await tab.started();
      return tab.call('handleAuthentication');
    },
  };
}

for (const [kind, options, setup] of [
  ['a token session', {}],
  ['a cookie session', COOKIE],
  ['a cookie session that names nobody', COOKIE, { profile: () => ({ theme: 'dark' }) }],
]) {
  for (const [meanwhile, calls, linked] of [
    ['nothing', [], ['ada']],
    ['a logout', [['logout']], []],
    ["another user's login", [['login', 'bob', 'secret']], []],
  ]) {
    test(`in ${kind}, a link by redirect with ${meanwhile} meanwhile goes to [${linked}]`, async (t) => {
      const { world, tab, linkedTo, leave, comeBack } = await setUp(t, options, setup);
      await tab.call('login', 'ada', 'secret');
      await leave();
      const other = await world.tab();
      for (const call of calls) await other.call(...call);
      const { error } = await comeBack();
      assert.deepEqual([linkedTo, error?.code], [linked, linked.length ? undefined : 'aborted']);
    });
  }
}

test('a sign-in by redirect does not undo a logout that came after it began, and leaves nothing stored', async (t) => {
  const { world, tab, linkedTo, leave, comeBack } = await setUp(t, {});
  await leave();
  await (await world.tab()).call('logout');
  assert.deepEqual([(await comeBack()).error.code, linkedTo, await tab.stored()], ['aborted', [], {}]);
});

for (const storage of ['sessionStorage', 'memory']) {
  for (const [kind, options] of [
    ['a cookie session', COOKIE],
    ['a refresh cookie', { refreshWith: 'cookie', refreshTokenUrl: '/auth/refresh', logoutUrl: '/auth/logout' }],
  ]) {
    test(`with ${kind} and ${storage}, a login and a logout reach every tab, whatever remember says`, async (t) => {
      const { world, site, tab } = await setUp(t, { ...options, storage });
      site.on('POST /auth/refresh', new Reply(401));
      const other = await world.tab();
      await tab.call('login', 'ada', 'secret', { remember: false });
      await until(other.signedIn);
      await other.call('logout');
      await until(async () => !(await tab.signedIn()));
      assert.equal(site.asked('POST /auth/logout').length, 1);
    });
  }
}

test('a password reset does not take up the cookie of a logout that failed', async (t) => {
  const { site, tab } = await setUp(t, COOKIE);
  site.on('POST /auth/logout', new Reply(503));
  await tab.call('login', 'ada', 'secret');
  await tab.call('logout');
  const { error } = await tab.call('Account.resetPassword', { token: 't', password: 'new' });
  assert.deepEqual([error, await tab.signedIn()], [undefined, false]);
});

test("a provider's code is sent once though it is answered 401, and the session stays", async (t) => {
  const { site, tab, leave, comeBack } = await setUp(t, COOKIE);
  site.on('POST /auth/google', new Reply(401, { two_factor: true }));
  await tab.call('login', 'ada', 'secret');
  await leave();
  const { error } = await comeBack();
  assert.deepEqual(
    [error.code, site.asked('POST /auth/google').length, await tab.signedIn()],
    ['second_factor', 1, true],
  );
});

test('a sign-in by redirect does not lead back to a link that has been used', async (t) => {
  const { tab, leave, comeBack } = await setUp(t, {}, { path: '/#/callback?token=t' });
  await tab.call('Account.resetPassword', { token: 't', password: 'new' });
  await leave();
  await comeBack();
  await tab.shows('home');
  assert.equal(await tab.signedIn(), true);
});

test('a sign-in by redirect whose second factor is given on the login page goes on from there', async (t) => {
  const { site, tab, leave, comeBack } = await setUp(t, {}, { path: '/#/about' });
  site.on('POST /auth/google', { two_factor: true });
  site.on('POST /auth/two-factor', { token: 'ada' });
  await leave();
  await comeBack();
  await tab.run(() => window.app.router.navigate('login'));
  assert.equal((await tab.call('Account.verifyCode', '123456')).error, undefined);
  await tab.shows('home');
});

test("a route's own code is left to it in a tab that was at a provider's page", async (t) => {
  const { site, tab, leave } = await setUp(t, {});
  await leave();
  await tab.page.goto(`${site.url}/#/about?code=from-a-mail`);
  await tab.shows('about');
  assert.equal(new URL(tab.page.url()).hash, '#/about?code=from-a-mail');
});

test("a popup's second factor is asked for though a wrong password was tried while it was open", async (t) => {
  const { world, site, tab } = await setUp(t, {}, { flow: 'popup' });
  site.on('POST /auth/login', new Reply(401, {}));
  site.on('POST /auth/google', { two_factor: true });
  const opened = world.context.waitForEvent('page');
  const outcome = tab.call('authenticate', 'google');
  const popup = await opened;
  await popup.waitForSelector('a');
  await tab.call('login', 'ada', 'wrong');
  await popup.evaluate(() => void setTimeout(() => document.querySelector('a').click()));
  assert.equal((await outcome).error.code, 'second_factor');
});

test('the app starts while a callback hangs, and a gated page waits for it', async (t) => {
  const { site, tab, leave } = await setUp(t, {}, { path: '/#/about' });
  const answers = [];
  site.on('POST /auth/google', () => new Promise((answer) => answers.push(answer)));
  await leave();
  await tab.page.click('a');
  await tab.shows('about');
  await tab.run(() => void window.app.router.navigate('orders'));
  answers[0]({ token: 'ada' });
  await tab.shows('orders');
  assert.deepEqual(await tab.published('auth:error'), []);
});

test('a single sign-on whose provider hangs is dropped, and the app starts', async (t) => {
  const world = await browserApp(t, { entry });
  const provider = await world.otherSite({ hostname: '127.0.0.1', fallback: () => new Promise(() => {}) });
  const corp = { issuer: provider.url, clientId: 'spa', singleSignOn: true };
  const tab = await world.open('/#/orders', { corp, requestTimeoutSeconds: 600 });
  await tab.shows('login');
  assert.deepEqual([provider.requests.length, await tab.published('auth:error')], [1, []]);
});

test('with no appender, mistakes reach the console: a misspelt option, and a client without the token', async (t) => {
  const world = await browserApp(t);
  const lines = [];
  const page = await world.context.newPage();
  page.on('console', (line) => line.type() === 'warning' && lines.push(line.text()));
  world.site.on('GET /api/orders', new Reply(401));
  const tab = await world.open('/', { baseURL: '/' }, {}, page);
  await tab.call('setToken', jwt());
  assert.equal(
    await tab.run(() => new window.app.http.constructor().fetch('/api/orders').then(({ status }) => status)),
    401,
  );
  await until(() => lines.length > 1);
  assert.equal(lines.length, 2, lines.join());
  assert.match(lines[0], /^aurelia-signin: The option baseURL is unknown.* Is it baseUrl\?$/);
  assert.match(lines[1], /Call FetchConfig\.configure\(\)/);
});
