/* global app */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { followLink, untilInPage } from '../../support/in-page.js';
import { jwt } from '../../support/jwt.js';
import { Reply } from '../../support/site.js';

const entry = `
  import { boot } from './browser-page.js';
  const ownProvider = ({ authorizationEndpoint, redirectUri }) => ({
    flow: 'redirect',
    redirectUri,
    begin: async ({ state, redirectUri: redirect_uri }) => ({ url: authorizationEndpoint + '?' + new URLSearchParams({ state, redirect_uri }), memo: { kept: 'memo' } }),
    async finish({ answer, memo, userData }) {
      const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ ...answer, ...memo, ...userData }) };
      const body = await (await fetch('/auth/own', request)).json();
      return { tokens: { accessToken: body.token }, body };
    },
  });
  boot((options) => (window.setup.late ? {} : { ...options, providers: { ...options.providers, own: ownProvider(options.providers.two) } }));`;

const APPS = {
  'a hash app': { base: '/', page: '/#/' },
  'a hash app under a sub-path': { base: '/shop/', page: '/shop/#/' },
  'a pushState app': { base: '/', page: '/', root: '/' },
  'a pushState app under a sub-path': { base: '/shop/', page: '/shop/', root: '/shop/' },
};

/** An app with an OAuth 2 provider `two`, an OAuth 1 provider `one` and a provider object `own`. */
async function redirectApp(t, { base, page, root } = APPS['a hash app']) {
  const world = await browserApp(t, { entry });
  const { site } = world;
  const provider = await world.otherSite({ hostname: '127.0.0.1' });
  // In a pushState app, this is no route.
  const redirectUri = site.url + base + (root ? 'signed-in' : '');
  provider.on('GET /authorize', ({ query }) => {
    const [token, state] = [query.get('oauth_token'), query.get('state')];
    const [allow, deny] = token
      ? [`oauth_token=${token}&oauth_verifier=v1`, `denied=${token}`]
      : [`code=c1&state=${state}`, `error=access_denied&error_description=No&state=${state}`];
    const back = query.get('redirect_uri') ?? redirectUri;
    return `<a href="${back}?${allow}">Allow</a> <a href="${back}?${deny}">Deny</a>`;
  });
  const reply = { token: jwt() };
  site.on('POST /auth/two', reply);
  site.on('POST /auth/own', reply);
  site.on('POST /auth/one', ({ json }) => (json.oauth_verifier ? reply : { oauth_token: 'request-1' }));
  const common = { flow: 'redirect', redirectUri, authorizationEndpoint: `${provider.url}/authorize` };
  const open = (route, { options, setup, two } = {}) =>
    world.open(
      page + route,
      { ...options, providers: { two: { ...common, clientId: 'app', ...two }, one: { ...common, type: '1.0' } } },
      { root, ...setup },
    );
  return { world, site, provider, reply, open, address: (route) => site.url + page + route };
}

/** Goes to the provider's page, and resolves with the callback's address. */
async function leave(tab, name = 'two', ...args) {
  await tab.run((list) => void app.auth.authenticate(...list), [name, ...args]);
  return untilInPage(tab.page, () => [...document.links].find(({ text }) => text === 'Allow')?.href);
}

async function choose(tab, choice = 'Allow') {
  await followLink(tab.page, choice);
  await tab.started();
}

async function assertState(tab, signedIn, ...errorCodes) {
  assert.equal(await tab.signedIn(), signedIn);
  assert.deepEqual(
    (await tab.published('auth:error')).map(({ code }) => code),
    errorCodes,
  );
}

for (const [kind, layout] of Object.entries(APPS)) {
  for (const name of ['two', 'one', 'own']) {
    test(`${kind} returns from the provider ${name} to the page that was wanted`, async (t) => {
      const { site, reply, open, address } = await redirectApp(t, layout);
      const tab = await open('orders/7?tab=paid');
      await tab.shows('login');
      await leave(tab, name, false, { invite: 'x1' });
      await choose(tab);
      await tab.shows('orders');
      assert.equal(tab.page.url(), address('orders/7?tab=paid'));
      const { json } = site.asked(`POST /auth/${name}`).at(-1);
      assert.deepEqual(
        [json.code ?? json.oauth_verifier, json.invite, json.kept],
        [name === 'one' ? 'v1' : 'c1', 'x1', name === 'own' ? 'memo' : undefined],
      );
      assert.deepEqual(await tab.published('auth:authenticate'), [reply]);
      assert.deepEqual(await tab.published('auth:change'), [{ authenticated: true, reason: 'authenticate' }]);
      for (let call = 0; call < 2; call += 1)
        assert.deepEqual(await tab.call('handleAuthentication'), { value: reply });
      assert.equal(await tab.run(() => sessionStorage.length), 0);

      await tab.reload();
      await tab.shows('orders');
      assert.deepEqual(await tab.call('handleAuthentication'), { value: null });
      assert.equal(site.asked(`POST /auth/${name}`).length, name === 'one' ? 2 : 1);
    });
  }

  test(`${kind} keeps the session when Back leads to a used callback`, async (t) => {
    const { site, open } = await redirectApp(t, layout);
    const tab = await open('about');
    await leave(tab);
    await choose(tab);
    await tab.shows('about');
    await tab.page.goBack();
    await choose(tab);
    await tab.shows('home');
    await assertState(tab, true);
    assert.doesNotMatch(tab.page.url(), /code|state|signed-in/);
    assert.equal(site.asked('POST /auth/two').length, 1);
  });

  test(`${kind} works in a second tab that gets the callback, and the first can still finish`, async (t) => {
    const { world, site, open } = await redirectApp(t, layout);
    const tab = await open('orders');
    const other = await world.tab((await leave(tab)).replace(site.url, ''));
    await other.shows('home');
    await assertState(other, false, 'state_mismatch');
    assert.doesNotMatch(other.page.url(), /code|state|signed-in/);
    assert.equal(site.asked('POST /auth/two').length, 0);
    await choose(tab);
    await tab.shows('orders');
    await other.page.waitForFunction(() => app.auth.authenticated);
  });
}

for (const [from, redirect, lands] of [
  ['about?a=1', false, 'about?a=1'],
  ['login', false, ''],
  ['orders', 'about', 'about'],
  ['about', true, 'about'],
]) {
  test(`from ${from} with redirect ${redirect}, lands on /${lands}`, async (t) => {
    const { open, address } = await redirectApp(t);
    const tab = await open(from, { two: { flow: 'popup' } });
    await leave(tab, 'two', redirect, null, { flow: 'redirect' });
    await choose(tab);
    await tab.shows(lands.split('?')[0] || 'home');
    assert.equal(tab.page.url(), address(lands));
    await assertState(tab, true);
  });
}

for (const name of ['two', 'one', 'own']) {
  test(`a refusal by the provider ${name} reaches late subscribers once, and a second try returns to the wanted page`, async (t) => {
    const { open, address } = await redirectApp(t);
    const tab = await open('orders/7');
    await leave(tab, name);
    await choose(tab, 'Deny');
    await tab.shows('login');
    assert.equal(tab.page.url(), address('login'));
    for (let call = 0; call < 2; call += 1)
      assert.equal((await tab.call('handleAuthentication')).error.error, 'access_denied');
    assert.equal(
      await tab.run(() => app.auth.handleAuthentication().catch((error) => error instanceof app.plugin.AuthError)),
      true,
    );
    await assertState(tab, false, 'provider_error');
    await leave(tab, name);
    await choose(tab);
    await tab.shows('orders');
  });
}

test('a failed exchange reaches the app, and a reload does not repeat it', async (t) => {
  const { site, open } = await redirectApp(t);
  site.on('POST /auth/two', new Reply(500));
  const tab = await open('login');
  await leave(tab);
  await choose(tab);
  await assertState(tab, false, 'http');
  await tab.reload();
  await assertState(tab, false);
  assert.equal(site.asked('POST /auth/two').length, 1);
});

test('a reload during the exchange ends on the page that was left', async (t) => {
  const { site, open } = await redirectApp(t);
  const exchanging = new Promise((resolve) => site.on('POST /auth/two', () => new Promise(() => resolve())));
  const tab = await open('login');
  await leave(tab);
  await tab.page.click('text=Allow');
  await exchanging;
  await tab.reload();
  await tab.shows('login');
  await assertState(tab, false);
});

for (const route of ['login', 'about?code=SALE']) {
  test(`Back from the provider shows ${route} as it was, and Forward can still finish`, async (t) => {
    const { open, address } = await redirectApp(t);
    const tab = await open(route);
    await leave(tab);
    await tab.page.goBack();
    await tab.started();
    assert.equal(tab.page.url(), address(route));
    await assertState(tab, false);
    await tab.page.goForward();
    await choose(tab);
    await assertState(tab, true);
  });
}

test("a page that comes back from the browser's cache gives the attempt up", async (t) => {
  const { provider, open, address } = await redirectApp(t);
  // Playwright turns that cache off. A 204 keeps the page alive instead.
  const asked = new Promise((resolve) => provider.on('GET /authorize', () => resolve() ?? new Reply(204)));
  const tab = await open('login');
  await tab.run(() => {
    window.outcome = app.auth.authenticate('two').catch(({ code }) => code);
  });
  await asked;
  assert.equal(
    await tab.run(() => dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true })) && window.outcome),
    'aborted',
  );
  await tab.run(() => app.router.navigate('about?code=SALE'));
  await tab.reload();
  assert.equal(tab.page.url(), address('about?code=SALE'));
  await assertState(tab, false);
});

test("after an abandoned attempt, a code in the address is the app's own, and a new attempt works", async (t) => {
  const { site, open, address } = await redirectApp(t);
  const tab = await open('login');
  await leave(tab);
  await tab.page.goto(address('about'));
  await tab.started();
  await tab.page.goto(`${site.url}/?code=SALE&state=NY#/about`);
  await tab.shows('about');
  assert.equal(tab.page.url(), `${site.url}/?code=SALE&state=NY#/about`);
  await assertState(tab, false);
  await leave(tab);
  await choose(tab);
  await assertState(tab, true);
});

test('an abandoned or refused attempt leaves the present session alone, and linking carries its token', async (t) => {
  const { site, open } = await redirectApp(t);
  const tab = await open('about');
  const token = jwt();
  await tab.call('setToken', token, true);
  await leave(tab);
  await tab.page.goBack();
  await tab.started();
  await leave(tab);
  await choose(tab, 'Deny');
  await assertState(tab, true, 'provider_error');
  await leave(tab);
  await choose(tab);
  assert.equal(site.asked('POST /auth/two')[0].headers.authorization, `Bearer ${token}`);
});

test('an account is not linked to a user who has signed in meanwhile in another tab', async (t) => {
  const { world, site, open } = await redirectApp(t);
  const tab = await open('about');
  await tab.call('setToken', jwt({ sub: 'first' }), true);
  await leave(tab);
  await (await world.tab()).call('setToken', jwt({ sub: 'second' }));
  await choose(tab);
  assert.deepEqual(
    [(await tab.call('handleAuthentication')).error.code, site.asked('POST /auth/two')],
    ['aborted', []],
  );
});

test('a sign-in from the signup page goes on to loginRedirect', async (t) => {
  const { open, address } = await redirectApp(t);
  const tab = await open('about', { options: { signupRoute: 'about', loginRedirect: '/orders' } });
  await leave(tab);
  await choose(tab);
  await tab.shows('orders');
  assert.equal(tab.page.url(), address('orders'));
});

test('an answer after signInTimeoutSeconds is refused', async (t) => {
  const { world, site, open } = await redirectApp(t);
  const tab = await open('login');
  await leave(tab);
  await world.context.clock.setSystemTime(Date.now() + 601_000);
  await choose(tab);
  await assertState(tab, false, 'timeout');
  assert.equal(site.asked('POST /auth/two').length, 0);
});

test('takes tokens from the fragment of a hash app', async (t) => {
  const { open, address } = await redirectApp(t);
  const tab = await open('orders', { two: { responseType: 'token' } });
  await tab.page.goto((await leave(tab)).replace('?code=c1', '#access_token=t1'));
  await tab.shows('orders');
  assert.equal(tab.page.url(), address('orders'));
  assert.deepEqual(await tab.call('getAccessToken'), { value: 't1' });
});

test("exchanges at the client's base URL, though the app sets that only after it has started", async (t) => {
  const { world, reply, open } = await redirectApp(t);
  const api = await world.otherSite();
  api.on('POST /v1/auth/two', reply);
  const tab = await open('login', { setup: { clientBaseUrl: `${api.url}/v1/` } });
  await leave(tab);
  await choose(tab);
  await assertState(tab, true);
  assert.equal(api.asked('POST /v1/auth/two').length, 1);
});

test('finishes when the provider is configured after the app has started', async (t) => {
  const { reply, open } = await redirectApp(t);
  const tab = await open('orders', { setup: { late: true } });
  const configure = () => tab.run(() => app.config.configure(window.setup.options));
  await configure();
  await leave(tab);
  await choose(tab);
  await tab.shows('login');
  await configure();
  await tab.shows('orders');
  assert.deepEqual(await tab.call('handleAuthentication'), { value: reply });
});

test('says so when sessionStorage is blocked, and stays', async (t) => {
  const { world, provider, open } = await redirectApp(t);
  await world.context.addInitScript(() =>
    Object.defineProperty(window, 'sessionStorage', {
      get() {
        throw new Error('blocked');
      },
    }),
  );
  const tab = await open('login');
  assert.equal((await tab.call('authenticate', 'two')).error.code, 'storage_blocked');
  assert.deepEqual(provider.requests, []);
});
