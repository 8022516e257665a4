/* global app */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DISCOVERY, json } from './identity-provider.js';
import {
  assertSignedOut,
  expireIdToken,
  HOUR,
  openIdApp,
  setClockOff,
  signedInTab,
  signIn,
  signInByPopup,
} from './openid-app.js';

test('signs in by redirect with code, PKCE and nonce, and returns to the page that was wanted', async (t) => {
  const { op, home, open } = await openIdApp(t);
  const tab = await open({ path: '/#/orders/7?tab=paid', settings: { params: { ui_locales: 'de', state: 'mine' } } });
  await tab.shows('login');
  const { value } = await signIn(tab, 'corp', { scope: ['profile'], params: { login_hint: 'a+b&c=d' } });
  await tab.shows('orders');
  assert.equal(tab.page.url(), `${home}#/orders/7?tab=paid`);

  const { state, nonce, code_challenge: challenge, ...query } = op.asked('/auth')[0].query;
  assert.deepEqual(query, {
    client_id: 'spa',
    response_type: 'code',
    redirect_uri: home,
    scope: 'openid profile',
    code_challenge_method: 'S256',
    ui_locales: 'de',
    login_hint: 'a+b&c=d',
  });
  for (const random of [state, nonce, challenge]) assert.match(random, /^[\w-]{43,}$/);
  assert.equal(await tab.run(() => app.auth.claims.sub), 'demo');
  assert.deepEqual(await tab.call('getAccessToken'), { value: value.access_token });
  assert.deepEqual(await tab.call('getMe'), { value: { sub: 'demo', name: 'Demo User' } });
});

test('signs in by popup', async (t) => {
  const { world, open } = await openIdApp(t);
  const tab = await open({ settings: { flow: 'popup' } });
  assert.equal((await signInByPopup(world, tab)).error, undefined);
  assert.equal(await tab.signedIn(), true);
  await world.hasWindows(1);
});

test('fetches discovery only when it is needed, and once a page', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await open();
  assert.deepEqual(op.requests, []);
  await signIn(tab);
  op.requests.length = 0;
  await tab.reload();
  assert.equal(await tab.signedIn(), true);
  assert.deepEqual(op.requests, []);
  await tab.call('updateToken');
  await tab.call('getMe');
  assert.deepEqual(
    op.requests.map(({ path }) => path),
    [DISCOVERY, '/token', '/me'],
  );
});

test("sends the provider none of the app's headers or cookies, even on an allowed origin", async (t) => {
  const { world, op, open } = await openIdApp(t, { hostname: 'localhost' });
  const tab = await signedInTab(
    open({ options: { allowedOrigins: [op.origin], csrf: { cookie: 'xsrf', header: 'X-Xsrf' } } }),
  );
  await tab.reload();
  await tab.run(() => {
    document.cookie = 'xsrf=app-secret';
    app.http.configure((config) => config.withDefaults({ credentials: 'include', headers: { 'X-App': 'app-secret' } }));
  });
  await tab.fetch('/api/orders');
  assert.equal(world.site.asked('GET /api/orders')[0].headers['x-app'], 'app-secret');
  op.requests.length = 0;
  const { value: token } = await tab.call('updateToken');
  await tab.call('getMe');
  await tab.call('logout');
  assert.deepEqual(
    op.requests.map(({ path, headers }) => [path, headers.authorization]),
    [
      [DISCOVERY, undefined],
      ['/token', undefined],
      ['/me', `Bearer ${token}`],
      ['/token/revocation', undefined],
    ],
  );
  assert.doesNotMatch(JSON.stringify(op.requests), /app-secret/);
});

const REFUSALS = {
  'a wrong state': ['state_mismatch', /state/, { answer: (answer) => answer.set('state', 'other') }],
  'no state': ['state_mismatch', /state/, { answer: (answer) => answer.delete('state') }],
  'another issuer in the answer': [
    'issuer_mismatch',
    /iss/,
    { answer: (answer) => answer.set('iss', 'https://other.example') },
  ],
  'no issuer in the answer': ['issuer_mismatch', /iss/, { answer: (answer) => answer.delete('iss') }],
  'a code that the provider does not know': [
    'provider_error',
    /400 invalid_grant/,
    { answer: (answer) => answer.set('code', 'other') },
  ],
  'a wrong nonce': ['nonce_mismatch', /nonce/, { idToken: (claims) => (claims.nonce = 'other') }],
  'no nonce': ['nonce_mismatch', /nonce/, { idToken: (claims) => delete claims.nonce }],
  'a wrong issuer': ['issuer_mismatch', /iss/, { idToken: (claims) => (claims.iss = 'https://other.example') }],
  'no issuer': ['issuer_mismatch', /iss/, { idToken: (claims) => delete claims.iss }],
  'a wrong audience': ['token_invalid', /audience/, { idToken: (claims) => (claims.aud = 'other') }],
  'no audience': ['token_invalid', /audience/, { idToken: (claims) => delete claims.aud }],
  'a second audience': ['token_invalid', /audience/, { idToken: (claims) => (claims.aud = ['spa', 'other']) }],
  'an expired ID token': ['token_invalid', /expiration/, { idToken: expireIdToken }],
  'no ID token': ['token_invalid', /id_token/, { token: (body) => delete body.id_token }],
  'no access token': ['token_missing', /access_token/, { token: (body) => delete body.access_token }],
};

for (const [name, [code, message, change]] of Object.entries(REFUSALS)) {
  test(`refuses ${name} with ${code}`, async (t) => {
    const { home, open } = await openIdApp(t, { change });
    const tab = await open({ path: '/#/login' });
    const { error } = await signIn(tab);
    assert.equal(error.code, code);
    assert.match(error.message, message);
    assert.doesNotMatch(JSON.stringify(error), /eyJ|[\w-]{43}/);
    await assertSignedOut(tab, code);
    assert.equal(tab.page.url(), `${home}#/login`);
  });
}

test('refuses a sign-in that is older than max_age', async (t) => {
  const { open } = await openIdApp(t, { change: { idToken: (claims) => (claims.auth_time -= HOUR) } });
  const tab = await open();
  assert.match((await signIn(tab, 'corp', { params: { max_age: '60' } })).error.message, /too much time/);
  await assertSignedOut(tab, 'token_invalid');
});

test('names discovery that is down or malformed, and tries it again at the next call', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await open();
  const good = await (await fetch(op.issuer + DISCOVERY)).json();
  const faults = [
    [(res) => res.destroy(), /No reply/],
    [json(503, {}), /503/],
    [(res) => res.end('<html>'), /a page/],
    [(res) => res.end('{"issuer":'), /not a discovery document/],
    [json(200, []), /not a discovery document/],
    [json(200, { ...good, issuer: 'https://other.example' }), /that of https:\/\/other.example/],
    [json(200, { ...good, token_endpoint: undefined }), /token_endpoint/],
    [json(200, { ...good, token_endpoint: 'http://id.example/token' }), /token_endpoint must be an https/],
    [json(200, { ...good, authorization_endpoint: 'javascript:void 0' }), /authorization_endpoint/],
    [json(200, { ...good, end_session_endpoint: 'javascript:void 0' }), /end_session_endpoint/],
  ];
  for (const [handler, message] of faults) {
    op.instead[DISCOVERY] = handler;
    assert.match((await tab.call('authenticate', 'corp')).error.message, message);
  }
  await assertSignedOut(tab, ...faults.map(() => 'discovery'));
  op.instead = {};
  assert.equal((await signIn(tab)).error, undefined);
});

test('gives up on a token endpoint that hangs, and starts the app', async (t) => {
  const { world, op, open } = await openIdApp(t);
  await world.context.clock.install();
  const asked = new Promise((resolve) => (op.instead['/token'] = resolve));
  const tab = await open({ options: { requestTimeoutSeconds: 20 } });
  await Promise.all([signIn(tab), asked.then(() => world.context.clock.fastForward(20_000))]);
  await assertSignedOut(tab, 'timeout');
});

test('tells a page that is not a secure context what to do', async (t) => {
  const { world, op, open } = await openIdApp(t);
  const tab = await open();
  // The browser never looks this name up: the test answers for it.
  await world.context.route('http://app.test/**', async (route) =>
    route.fulfill({ response: await route.fetch({ url: world.site.url + new URL(route.request().url()).pathname }) }),
  );
  await world.serveScript();
  await tab.page.goto('http://app.test/');
  await tab.started();
  assert.match((await tab.call('authenticate', 'corp')).error.message, /HTTPS/);
  await assertSignedOut(tab, 'insecure_context');
  assert.deepEqual(op.requests, []);
});

for (const hours of [5, -5]) {
  test(`signs in and renews with a clock that is ${hours} hours off`, async (t) => {
    const { world, op, open } = await openIdApp(t, { change: { idToken: (claims) => (claims.nbf = claims.iat) } });
    await setClockOff(world, hours * HOUR);
    const tab = await signedInTab(open());
    assert.equal((await tab.call('updateToken')).error, undefined);
    await tab.reload();
    assert.equal(await tab.run(() => Math.round((app.auth.getExpiresAt() - Date.now()) / 600_000)), 6);
    assert.deepEqual(op.grants, ['authorization_code', 'refresh_token']);
  });

  test(`still refuses an expired ID token with a clock that is ${hours} hours off`, async (t) => {
    const { world, op, open } = await openIdApp(t);
    await setClockOff(world, hours * HOUR);
    const tab = await signedInTab(open());
    op.change.idToken = expireIdToken;
    assert.match((await tab.call('updateToken')).error.message, /expiration/);
    await assertSignedOut(tab, 'session_expired');
    await signIn(tab);
    await assertSignedOut(tab, 'token_invalid');
  });
}

test("asks the app's server for the time only when the clock is in doubt and the provider hides its own", async (t) => {
  const { world, op, open } = await openIdApp(t);
  const tab = await signedInTab(open());
  await setClockOff(world, -5 * HOUR);
  await tab.reload();
  op.change.token = (_, ctx) => ctx.set('access-control-expose-headers', 'date');
  assert.equal((await tab.call('updateToken')).error, undefined);
  assert.equal(world.site.asked('HEAD /').length, 0);

  delete op.change.token;
  world.site.on('HEAD /', () => new Promise(() => undefined));
  assert.equal((await tab.call('updateToken')).error, undefined);
  assert.equal(world.site.asked('HEAD /').length, 1);
});

for (const minutes of [4, -4]) {
  test(`holds a sign-in to max_age, and no more, with a clock that is ${minutes} minutes off`, async (t) => {
    const { world, op, open } = await openIdApp(t, { change: { idToken: (claims) => (claims.nbf = claims.iat) } });
    await setClockOff(world, minutes * 60);
    const tab = await open();
    const options = { params: { max_age: '60' } };
    assert.equal((await signIn(tab, 'corp', options)).error, undefined);
    op.change.idToken = (claims) => (claims.auth_time -= 180);
    assert.match((await signIn(tab, 'corp', options)).error.message, /too much time/);
  });
}

test("goes by the provider's Date header where it is visible, though the device's clock would accept the token", async (t) => {
  const change = {
    idToken: (claims) => Object.assign(claims, { iat: claims.iat - 300, exp: claims.iat - 120 }),
    token: (_, ctx) => ctx.set('access-control-expose-headers', 'date'),
  };
  const { world, open } = await openIdApp(t, { change });
  await setClockOff(world, -240);
  assert.match((await signIn(await open())).error.message, /expiration/);
});
