import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertSignedOut, documentedApp, entryWith, leaveBy } from '../oidc/openid-app.js';
import { browserApp } from '../support/browser-app.js';
import { button, signIn } from './glewlwyd-pages.js';
import { ACCESS_TOKEN_SECONDS, CLIENT_ID, startGlewlwyd, USER } from './servers/glewlwyd.js';

const storedTokens = async (tab) => JSON.parse((await tab.stored()).aurelia_token_session);
const post = (url, fields) =>
  fetch(url, { method: 'POST', body: new URLSearchParams({ client_id: CLIENT_ID, ...fields }) });
const canRenew = async (op, { refreshToken }) =>
  (await post(op.discovery.token_endpoint, { grant_type: 'refresh_token', refresh_token: refreshToken })).ok;

/** The recipe as printed, signed in from a gated page. */
async function signedInRecipe(t, settings) {
  const { world, useHosts } = await documentedApp(t, 'openid-connect.md', 'Glewlwyd');
  const op = await startGlewlwyd(t, { appOrigin: world.site.url, ...settings });
  await useHosts({ 'https://glewlwyd.example.com': op.origin });
  const tab = await world.open('/#/orders');
  assert.equal((await signIn(tab, 'glewlwyd')).error, undefined);
  await tab.shows('orders');
  return { world, op, tab };
}

async function logOutAtProvider(tab) {
  await leaveBy(tab, 'logout');
  await button(tab.page, 'Logout').click();
  await tab.page.getByText('You are disconnected').waitFor();
}

test('Glewlwyd', async (t) => {
  const { world, op, tab } = await signedInRecipe(t);
  const renewals = async () => (await tab.published('auth:refresh')).length;

  await t.test('the claims and userinfo name the user, also after a reload', async () => {
    await tab.reload();
    assert.equal(await tab.run(() => window.app.auth.claims.name), USER.name);
    assert.equal((await tab.call('getMe')).value?.email, USER.email);
  });

  await t.test('a renewal brings a new access token', async () => {
    const { accessToken } = await storedTokens(tab);
    assert.equal((await tab.call('updateToken')).error, undefined);
    assert.notEqual((await storedTokens(tab)).accessToken, accessToken);
  });

  await t.test('after a 401, the call is sent again with a new token', async () => {
    const before = await renewals();
    op.skip(ACCESS_TOKEN_SECONDS + 1);
    assert.equal((await tab.call('getMe')).value?.email, USER.email);
    assert.equal(await renewals(), before + 1);
  });

  await t.test("the refresh token is dead after a logout on the provider's page, which leads nowhere", async () => {
    const tokens = await storedTokens(tab);
    assert.equal(await canRenew(op, tokens), true);
    await logOutAtProvider(tab);
    assert.equal(await canRenew(op, tokens), false);
    await assertSignedOut(await world.tab());
    assert.equal(new URL(tab.page.url()).origin, op.origin);
  });
});

test('Glewlwyd refuses revocation by a public client, and that is no auth:error', async (t) => {
  const { op, tab } = await signedInRecipe(t);
  const tokens = await storedTokens(tab);
  assert.equal((await post(op.discovery.revocation_endpoint, { token: tokens.refreshToken })).status, 401);

  await tab.call('logout', true);
  await assertSignedOut(tab);
  assert.equal(await canRenew(op, tokens), true);
});

test("Glewlwyd with one-time refresh tokens: renewal works, but the provider's logout misses a rotated token", async (t) => {
  const { op, tab } = await signedInRecipe(t, { rotates: true });
  for (const round of [1, 2]) {
    const { refreshToken } = await storedTokens(tab);
    assert.equal((await tab.call('updateToken')).error, undefined, `renewal ${round}`);
    assert.notEqual((await storedTokens(tab)).refreshToken, refreshToken);
  }
  const tokens = await storedTokens(tab);
  await logOutAtProvider(tab);
  assert.equal(await canRenew(op, tokens), true);
});

test('Glewlwyd wants an id_token_hint with prompt=none, so a session in memory ends at a reload', async (t) => {
  const world = await browserApp(t, { entry: entryWith('oidc') });
  const op = await startGlewlwyd(t, { appOrigin: world.site.url });
  const corp = { factory: 'oidc', issuer: op.issuer, clientId: CLIENT_ID, redirectUri: `${world.site.url}/` };
  const tab = await world.open('/', { storage: 'memory', providers: { corp } });
  const idToken = (await signIn(tab, 'corp')).value.id_token;

  const silentTries = [];
  tab.page.on('request', (request) => request.url().includes('prompt=none') && silentTries.push(request.url()));
  const answered = tab.page.waitForRequest(/error=invalid_request/);
  await tab.page.reload({ waitUntil: 'commit' });
  await answered;
  await tab.shows('home');
  assert.equal(await tab.signedIn(), false);
  const reported = (await tab.published('auth:error')).map(({ error }) => error);
  assert.deepEqual(reported, ['invalid_request']);

  await tab.reload();
  assert.equal(silentTries.length, 1);

  const withHint = await world.context.request.get(`${silentTries[0]}&id_token_hint=${idToken}`, { maxRedirects: 0 });
  assert.match(withHint.headers().location, /[?&]code=/);
});
