import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jwt } from '../support/jwt.js';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';
import { DISCOVERY, json } from './identity-provider.js';
import { assertSignedOut, leaveBy, openIdApp, signedInTab } from './openid-app.js';

const memory = { storage: 'memory' };
const restores = (op) => op.asked('/auth').filter(({ query }) => query.prompt === 'none').length;

test('renews ahead of expiry for two tabs, and never spends a rotated token twice', async (t) => {
  const { world, op, open } = await openIdApp(t, { ttl: 600 });
  await world.context.clock.install();
  const tabs = [await signedInTab(open()), await world.tab()];
  for (const renewals of [1, 2, 3]) {
    await world.context.clock.fastForward(541_000);
    for (const tab of tabs) await until(async () => (await tab.published('auth:refresh')).length === renewals);
  }
  assert.equal(op.grants.length, 4);
  assert.deepEqual(new Set(op.grants), new Set(['authorization_code', 'refresh_token']));
  for (const tab of tabs) assert.equal(await tab.signedIn(), true);
});

test("renews when the app's API answers 401, and sends the request again", async (t) => {
  const { world, open } = await openIdApp(t);
  const tab = await signedInTab(open());
  const { value: first } = await tab.call('getAccessToken');
  world.site.on('GET /api/orders', ({ headers }) => new Reply(headers.authorization === `Bearer ${first}` ? 401 : 200));
  assert.equal(await tab.fetch('/api/orders'), 200);
  assert.equal((await tab.published('auth:refresh')).length, 1);
});

test('keeps the refresh token and the ID token when a renewal sends neither', async (t) => {
  const { op, open } = await openIdApp(t, { rotate: false });
  const tab = await signedInTab(open());
  op.change.token = (body) => delete body.refresh_token && delete body.id_token;
  await tab.call('updateToken');
  await tab.call('updateToken');
  assert.deepEqual(op.grants, ['authorization_code', 'refresh_token', 'refresh_token']);
  assert.equal((await tab.call('getIdTokenPayload')).value.sub, 'demo');
});

const PASSING = {
  'a 503': ['/token', json(503, { error: 'temporarily_unavailable' }), 'http'],
  'a 429': ['/token', json(429, { error: 'slow_down' }), 'provider_error'],
  "a captive portal's page": ['/token', (res) => res.end('<html>'), 'http'],
  'a reply that breaks off': [
    '/token',
    (res) => res.writeHead(200, { 'content-length': 99 }).write('{"a', () => res.destroy()),
    'network',
  ],
  'a 404 from discovery': [DISCOVERY, json(404, {}), 'discovery'],
};

for (const [name, [path, handler, code]] of Object.entries(PASSING)) {
  test(`keeps the session through ${name} at renewal`, async (t) => {
    const { op, open } = await openIdApp(t);
    const tab = await signedInTab(open());
    await tab.reload();
    op.instead[path] = handler;
    assert.equal((await tab.call('updateToken')).error.code, code);
    assert.equal(await tab.signedIn(), true);
    op.instead = {};
    await until(async () => (await tab.call('updateToken')).value);
  });
}

const ENDING = {
  'a refused refresh token': [/invalid_grant/, (op) => (op.instead['/token'] = json(400, { error: 'invalid_grant' }))],
  'another subject': [/another user/, (op) => (op.change.idToken = (claims) => (claims.sub = 'other'))],
  'another issuer': [/issuer/, (op) => (op.change.idToken = (claims) => (claims.iss = 'https://other.example'))],
  'another audience': [/audience/, (op) => (op.change.idToken = (claims) => (claims.aud = 'other'))],
};

for (const [name, [message, spoil]] of Object.entries(ENDING)) {
  test(`ends the session for ${name} at renewal`, async (t) => {
    const { op, open } = await openIdApp(t);
    const tab = await signedInTab(open({ path: '/#/orders' }));
    spoil(op);
    assert.match((await tab.call('updateToken')).error.message, message);
    await tab.shows('login');
    await assertSignedOut(tab, 'session_expired');
  });
}

test('ends the session when userinfo is about another user', async (t) => {
  const { open } = await openIdApp(t, { change: { userinfo: (body) => (body.sub = 'other') } });
  const tab = await signedInTab(open());
  assert.equal((await tab.call('getMe')).error.code, 'subject_mismatch');
  await assertSignedOut(tab, 'subject_mismatch');
});

test('renews when userinfo answers 401', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await signedInTab(open());
  await (await op.provider.AccessToken.find((await tab.call('getAccessToken')).value)).destroy();
  assert.equal((await tab.call('getMe')).value.email, 'demo@example.com');
  assert.equal(op.asked('/me').length, 2);
});

test("keeps the session when userinfo refuses every token, as ADFS's does, and renews for that only once", async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await signedInTab(open({ options: { logoutOnInvalidToken: true } }));
  op.instead['/me'] = json(401, { error: 'invalid_token' });
  for (let call = 0; call < 3; call += 1) assert.equal((await tab.call('getMe')).error.status, 401);
  assert.equal(await tab.signedIn(), true);
  assert.deepEqual(op.grants, ['authorization_code', 'refresh_token']);
});

test("goes on with the same session when the access token's sub changes, as Okta's login name can", async (t) => {
  let login = 'old@example.com';
  const { open } = await openIdApp(t, { change: { token: (body) => (body.access_token = jwt({ sub: login })) } });
  const tab = await signedInTab(open());
  await tab.reload();
  login = 'new@example.com';
  await tab.call('updateToken');
  assert.equal((await tab.call('getTokenPayload')).value.sub, login);
  assert.deepEqual(await tab.run(() => window.app.events.map(([name]) => name)), ['auth:user', 'auth:refresh']);
});

test("gives the ID token's claims where there is no userinfo endpoint", async (t) => {
  const { open } = await openIdApp(t, { change: { discovery: (body) => delete body.userinfo_endpoint } });
  const tab = await signedInTab(open());
  assert.equal((await tab.call('getMe')).value.sub, 'demo');
});

test("keeps a session's tokens from an issuer that did not issue them", async (t) => {
  const { world, op, open } = await openIdApp(t);
  const tab = await signedInTab(open());
  const other = await world.otherSite();
  other.on(
    `GET ${DISCOVERY}`,
    JSON.parse((await (await fetch(op.issuer + DISCOVERY)).text()).replaceAll(op.issuer, other.url)),
  );
  await open({ settings: { issuer: other.url } });
  await tab.reload();
  assert.equal((await tab.call('getMe')).error.code, 'issuer_mismatch');
  assert.equal((await tab.call('updateToken')).error.code, 'session_expired');
  assert.deepEqual(
    other.requests.map(({ pathname }) => pathname),
    [DISCOVERY],
  );
});

test('logout revokes the refresh token, and stays in the app without postLogoutRedirectUri', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await signedInTab(open());
  const { refresh_token: token } = (await tab.call('handleAuthentication')).value;
  assert.ok(await op.provider.RefreshToken.find(token));
  await tab.call('logout');
  await until(async () => !(await op.provider.RefreshToken.find(token)));
  await assertSignedOut(tab);
});

test('logout revokes the access token where there is no refresh token, and reports a failure', async (t) => {
  const { op, home, open } = await openIdApp(t, {
    refreshTokens: () => false,
    change: { revocation: (_, ctx) => (ctx.status = 503) },
  });
  const tab = await signedInTab(open());
  const { value: token } = await tab.call('getAccessToken');
  await tab.call('logout');
  await until(async () => (await tab.published('auth:error')).length);
  assert.equal(op.asked('/token/revocation')[0].form.token, token);
  await assertSignedOut(tab, 'http');
  assert.ok(tab.page.url().startsWith(home));
});

for (const [name, handler] of Object.entries({ works: () => false, hangs: () => undefined, fails: json(500, {}) })) {
  test(`logout visits the provider's page when revocation ${name}`, async (t) => {
    const { op, home, open } = await openIdApp(t);
    op.instead['/token/revocation'] = handler;
    const tab = await signedInTab(open({ settings: { postLogoutRedirectUri: home } }));
    const { id_token: hint } = (await tab.call('handleAuthentication')).value;
    await leaveBy(tab, 'logout');
    await tab.page.click('text=Log out');
    await tab.shows('home');
    await assertSignedOut(tab);
    await until(() => op.asked('/token/revocation').length === 1);
    assert.deepEqual(op.asked('/session/end')[0].query, {
      client_id: 'spa',
      id_token_hint: hint,
      post_logout_redirect_uri: home,
    });
  });
}

test('memory: a reload restores the session once, on the same page, and stores no token', async (t) => {
  const { op, home, open } = await openIdApp(t);
  const tab = await signedInTab(open({ path: '/#/orders/7?tab=paid', options: memory }));
  assert.equal(restores(op), 0);
  const entries = await tab.run(() => history.length);
  await tab.reload();
  await tab.shows('orders');
  assert.equal(tab.page.url(), `${home}#/orders/7?tab=paid`);
  assert.equal(restores(op), 1);
  assert.equal(await tab.run(() => history.length), entries);
  assert.deepEqual(await tab.published('auth:authenticate'), []);
  assert.doesNotMatch(JSON.stringify(await tab.stored()), /eyJ|[\w-]{43}/);
});

test('memory: restores a deep link of a pushState app under a sub-path, with the default redirectUri', async (t) => {
  const { home, open } = await openIdApp(t);
  const tab = await signedInTab(
    open({ path: '/shop/orders/7', settings: { redirectUri: undefined }, options: memory, setup: { root: '/shop/' } }),
  );
  await tab.reload();
  await tab.shows('orders');
  assert.equal(tab.page.url(), `${home}shop/orders/7`);
});

test('memory: stays signed out quietly on login_required, and does not ask again', async (t) => {
  const { world, op, open } = await openIdApp(t);
  const tab = await signedInTab(open({ path: '/#/orders', options: memory }));
  await world.context.clearCookies();
  await tab.reload();
  await tab.shows('login');
  await assertSignedOut(tab);
  assert.deepEqual(await tab.call('handleAuthentication'), { value: null });
  await tab.reload();
  assert.equal(restores(op), 1);
});

test('memory: leaves nothing stored after a logout, and does not restore', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await signedInTab(open({ options: memory, settings: { redirectUri: undefined } }));
  await tab.call('logout');
  assert.deepEqual(await tab.stored(), {});
  await tab.reload();
  await assertSignedOut(tab);
  assert.equal(restores(op), 0);
});

test('memory: does not try again when the provider never sends the user back', async (t) => {
  const { op, home, open } = await openIdApp(t);
  const tab = await signedInTab(open({ options: memory }));
  op.instead['/auth'] = (res) => res.end('Out of order');
  await tab.page.reload({ waitUntil: 'commit' });
  await tab.page.waitForSelector('text=Out of order');
  await tab.page.goto(home);
  await tab.shows('home');
  assert.equal(restores(op), 1);
});

for (const [path, code] of [
  [DISCOVERY, 'discovery'],
  ['/token', 'http'],
]) {
  test(`memory: starts signed out while ${path} is down, and restores at the next reload`, async (t) => {
    const { op, open } = await openIdApp(t);
    const tab = await signedInTab(open({ options: memory }));
    op.instead[path] = json(503, {});
    await tab.reload();
    await assertSignedOut(tab, code);
    op.instead = {};
    await tab.reload();
    assert.equal(await tab.signedIn(), true);
  });
}

test('memory: a used callback does not lose the session', async (t) => {
  let callback;
  const { op, home, open } = await openIdApp(t, { change: { answer: (answer) => (callback ??= `?${answer}`) } });
  const tab = await signedInTab(open({ options: memory }));
  await tab.page.goto(home + callback, { waitUntil: 'commit' });
  await tab.shows('home');
  assert.equal(await tab.signedIn(), true);
  assert.deepEqual(await tab.published('auth:error'), []);
  assert.equal(restores(op), 1);
});

test('memory: a used callback at a path that is no route ends on the home page, though the restore is refused', async (t) => {
  const { world, home, open } = await openIdApp(t);
  const tab = await signedInTab(open({ options: memory, setup: { root: '/' } }));
  await world.context.clearCookies();
  await tab.page.goto(`${home}signed-in?code=old&state=signin-old`, { waitUntil: 'commit' });
  await tab.shows('home');
  await assertSignedOut(tab);
});

test('memory: does not loop in a browser that loses sessionStorage on the way', async (t) => {
  const { world, op, open } = await openIdApp(t);
  const tab = await signedInTab(open({ options: memory }));
  await world.context.addInitScript(() => sessionStorage.clear());
  await tab.reload();
  await assertSignedOut(tab, 'state_mismatch');
  assert.equal(restores(op), 2);
});
