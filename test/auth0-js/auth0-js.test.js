/* global app */
import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { test } from 'node:test';
import { tsImport } from 'tsx/esm/api';
import { AUTH0_LAYOUT, json, sendBack, startProvider } from '../oidc/identity-provider.js';
import {
  assertSignedOut,
  documentedApp,
  entryWith,
  expireIdToken,
  HOUR,
  leaveBy,
  setClockOff,
  signedInTab,
  signIn,
  signInByPopup,
} from '../oidc/openid-app.js';
import { browserApp } from '../support/browser-app.js';
import { until } from '../support/waiting.js';

const { auth0Js } = await tsImport('../../src/auth0-js/index.ts', import.meta.url);

// On the app's own site, as a custom domain is, so that the frame of checkSession gets its cookie.
const LAYOUT = { ...AUTH0_LAYOUT, implicit: true, hostname: 'localhost' };
const checks = (op) => op.asked('/authorize').filter(({ query }) => query.response_mode === 'web_message');

async function auth0JsApp(t, layout) {
  const world = await browserApp(t, { entry: entryWith('auth0-js') });
  const redirectUri = `${world.site.url}/callback`;
  const op = await startProvider(t, { ...LAYOUT, redirectUris: [redirectUri], ...layout });
  const overrides = { __token_issuer: op.issuer, __jwks_uri: `${op.issuer}.well-known/jwks.json` };
  const corp = { factory: 'auth0Js', domain: op.origin, clientID: 'spa', redirectUri, overrides };
  const open = ({ path = '/', settings, options, setup } = {}) =>
    world.open(path, { ...options, providers: { corp: { ...corp, ...settings } } }, setup);
  return { world, op, open };
}

test('the example signs in, restores from memory, gives user info and logs out', async (t) => {
  const { world, home, useHosts } = await documentedApp(t, 'auth0.md', 'auth0Js()');
  const op = await startProvider(t, { ...LAYOUT, clientId: 'my-app', redirectUris: [`${home}callback`] });
  // auth0-js expects the issuer https://{domain}/, and looks for the keys there.
  const issuer = `https://${op.origin}/`;
  op.change.idToken = (claims) => (claims.iss = issuer);
  const keys = await (await fetch(`${op.issuer}.well-known/jwks.json`)).json();
  await world.context.route(
    (url) => url.pathname.endsWith('/jwks.json'),
    (route) => route.fulfill({ json: keys, headers: { 'access-control-allow-origin': '*' } }),
  );
  op.instead['/v2/logout'] = sendBack('returnTo');
  await useHosts({ 'example.eu.auth0.com': op.origin });

  const tab = await signedInTab(world.open('/#/orders/7?tab=paid'), 'auth0');
  await tab.shows('orders');
  assert.equal(tab.page.url(), `${home}#/orders/7?tab=paid`);
  await tab.reload();
  await tab.shows('orders');
  assert.deepEqual(
    op.asked('/authorize').map(({ query }) => [query.prompt, query.audience]),
    [
      [undefined, 'https://api.example.com'],
      ['none', 'https://api.example.com'],
    ],
  );
  assert.doesNotMatch(JSON.stringify(await tab.stored()), /eyJ|[\w-]{43}/);
  assert.equal((await tab.call('getMe')).value.name, 'Demo User');

  await leaveBy(tab, 'logout');
  await tab.shows('home');
  await assertSignedOut(tab);
  const { query } = op.asked('/v2/logout')[0];
  assert.deepEqual([query.client_id, query.returnTo], ['my-app', home]);
  assert.equal(checks(op).length, 1);
});

test('returns from /callback in a pushState app, and passes parameters on', async (t) => {
  const { world, op, open } = await auth0JsApp(t, { change: { idToken: (claims) => (claims.org_id = 'org_1') } });
  const tab = await open({ path: '/orders/7', setup: { root: '/' } });
  const { value } = await signIn(tab, 'corp', {
    params: { connection: 'github', screen_hint: 'signup', organization: 'org_1' },
  });
  await tab.shows('orders');
  assert.equal(tab.page.url(), `${world.site.url}/orders/7`);
  assert.deepEqual(await tab.call('getAccessToken'), { value: value.access_token });
  const { query } = op.asked('/authorize')[0];
  assert.deepEqual([query.connection, query.screen_hint, query.organization], ['github', 'signup', 'org_1']);
  await tab.call('updateToken');
  assert.equal(checks(op)[0].query.organization, 'org_1');
});

for (const storage of ['localStorage', 'memory']) {
  test(`renews with what the sign-in asked for, after a reload too, with ${storage}`, async (t) => {
    const { op, open } = await auth0JsApp(t);
    const settings = { maxAge: 60, params: { audience: 'urn:orders', screen_hint: 'signup' } };
    const tab = await open({ settings, options: { storage } });
    await signIn(tab, 'corp', { scope: 'openid email', params: { connection: 'github', login_hint: 'demo' } });
    op.change.idToken = (claims) => delete claims.auth_time;
    await tab.reload();
    await until(() => tab.call('getFreshToken').then(({ value }) => value));
    assert.equal((await tab.call('updateToken')).error, undefined);
    assert.equal(checks(op).length, storage === 'memory' ? 2 : 1);
    for (const { query } of checks(op)) {
      assert.deepEqual([query.scope, query.audience, query.connection], ['openid email', 'urn:orders', 'github']);
      assert.deepEqual([query.screen_hint, query.login_hint, query.max_age], [undefined, undefined, undefined]);
    }
  });
}

test('signs in with maxAge on a clock that is minutes ahead', async (t) => {
  const { world, open } = await auth0JsApp(t);
  await setClockOff(world, 240);
  assert.equal(await (await signedInTab(open({ settings: { maxAge: 60 } }))).signedIn(), true);
});

test('signs in by popup', async (t) => {
  const { world, open } = await auth0JsApp(t);
  const tab = await open({ settings: { flow: 'popup' } });
  assert.equal((await signInByPopup(world, tab)).error, undefined);
  assert.equal(await tab.signedIn(), true);
});

test('renews by checkSession ahead of expiry, until the session at Auth0 is gone', async (t) => {
  const { world, open } = await auth0JsApp(t, { ttl: 600 });
  await world.context.clock.install();
  const tab = await signedInTab(open());
  await world.context.clock.fastForward(541_000);
  await until(async () => (await tab.published('auth:refresh')).length);
  await world.context.clearCookies();
  await world.context.clock.fastForward(601_000);
  await until(async () => (await tab.published('auth:error')).length);
  await assertSignedOut(tab, 'session_expired');
  assert.equal((await tab.published('auth:error'))[0].error, 'login_required');
});

test('memory: stays signed out quietly on login_required, and does not ask again', async (t) => {
  const { world, op, open } = await auth0JsApp(t);
  const tab = await signedInTab(open({ path: '/#/orders', options: { storage: 'memory' } }));
  await world.context.clearCookies();
  await tab.reload();
  await tab.shows('login');
  await assertSignedOut(tab);
  await tab.reload();
  assert.equal(checks(op).length, 1);
});

const REFUSALS = {
  'a wrong state': ['state_mismatch', { answer: (answer) => answer.set('state', 'other') }],
  'a wrong nonce': ['nonce_mismatch', { idToken: (claims) => (claims.nonce = 'other') }],
  'a wrong issuer': ['issuer_mismatch', { idToken: (claims) => (claims.iss = 'https://other.example/') }],
  'a wrong audience': ['token_invalid', { idToken: (claims) => (claims.aud = 'other') }],
  'an expired ID token': ['token_invalid', { idToken: expireIdToken }],
  'a wrong signature': [
    'token_invalid',
    { idToken: () => undefined, key: generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey },
  ],
  'a swapped access token': ['token_invalid', { answer: (answer) => answer.set('access_token', 'other') }],
  'no ID token': ['token_missing', { answer: (answer) => answer.delete('id_token') }],
  'another organization': ['token_invalid', {}, { organization: 'org_1' }],
};

for (const [name, [code, change, settings]] of Object.entries(REFUSALS)) {
  test(`refuses ${name} with ${code}`, async (t) => {
    const tab = await (await auth0JsApp(t, { change })).open({ settings });
    assert.doesNotMatch(JSON.stringify((await signIn(tab)).error), /eyJ/);
    await assertSignedOut(tab, code);
    assert.doesNotMatch(tab.page.url(), /token|callback/);
  });
}

for (const [method, code, change] of [
  ['updateToken', 'session_expired', { idToken: (claims) => (claims.sub = 'other') }],
  ['getMe', 'subject_mismatch', { userinfo: (body) => (body.sub = 'other') }],
]) {
  test(`ends the session when ${method} finds another user`, async (t) => {
    const { op, open } = await auth0JsApp(t);
    const tab = await signedInTab(open());
    op.change = change;
    assert.match((await tab.call(method)).error.message, /another user/);
    await assertSignedOut(tab, code);
  });
}

for (const [name, method, path, handler, code] of [
  ['the keys are down', 'updateToken', '/.well-known/jwks.json', json(503, {}), 'network'],
  ['the frame never answers', 'updateToken', '/authorize', (res) => res.end(), 'timeout'],
  ['userinfo is down', 'getMe', '/userinfo', json(503, {}), 'http'],
  ['userinfo is unreachable', 'getMe', '/userinfo', (res) => res.destroy(), 'network'],
]) {
  test(`keeps the session when ${name}`, async (t) => {
    const { op, open } = await auth0JsApp(t);
    const tab = await signedInTab(open());
    if (code === 'timeout') await tab.run(() => app.config.configure({ requestTimeoutSeconds: 1 }));
    op.instead[path] = handler;
    assert.equal((await tab.call(method)).error.code, code);
    assert.equal(await tab.signedIn(), true);
  });
}

for (const hours of [5, -5]) {
  test(`signs in and renews with a clock that is ${hours} hours off`, async (t) => {
    const { world, open } = await auth0JsApp(t, { change: { idToken: (claims) => (claims.nbf = claims.iat) } });
    await setClockOff(world, hours * HOUR);
    const tab = await signedInTab(open());
    await tab.reload();
    assert.equal((await tab.call('updateToken')).error, undefined);
  });
}

test('names the option that is wrong', () => {
  const good = { domain: 'tenant.test', clientID: 'spa', redirectUri: 'https://app.test/callback' };
  assert.equal(auth0Js(good).flow, 'redirect');
  for (const name of Object.keys(good))
    assert.throws(() => auth0Js({ ...good, [name]: undefined }), { code: 'config', message: new RegExp(name) });
  assert.throws(() => auth0Js({ ...good, responseType: 'code' }), { code: 'config', message: /use auth0\(\)/ });
});
