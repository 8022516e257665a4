// The general set-up of docs/openid-connect.md, on the real LemonLDAP::NG.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertSignedOut, entryWith, leaveBy } from '../oidc/openid-app.js';
import { browserApp } from '../support/browser-app.js';
import { until } from '../support/waiting.js';
import {
  ACCESS_TOKEN_SECONDS,
  CLIENT_ID,
  confirmLogout,
  GROUP,
  logInAtLemonLdap,
  startLemonLdap,
  USER,
} from './servers/lemonldap.js';

const storedTokens = async (tab) => JSON.parse((await tab.stored()).aurelia_token_session);

/** A visitor who has asked for a gated page. */
async function visit(t, { settings, options } = {}) {
  const world = await browserApp(t, { entry: entryWith('oidc') });
  const home = `${world.site.url}/`;
  const op = await startLemonLdap(t, { Public: 1, RedirectUris: home, PostLogoutRedirectUris: home });
  const corp = { factory: 'oidc', issuer: op.origin, clientId: CLIENT_ID, redirectUri: home, ...settings?.(home) };
  return { world, op, tab: await world.open('/#/orders', { ...options, providers: { corp } }) };
}

async function signInByRedirect(tab) {
  await leaveBy(tab, 'authenticate', 'corp');
  await logInAtLemonLdap(tab.page);
  await tab.shows('orders');
}

test('LemonLDAP::NG', async (t) => {
  const { op, tab } = await visit(t, {
    settings: (home) => ({ scope: 'openid profile email groups', postLogoutRedirectUri: home }),
    options: { loadUser: true, rolesClaim: 'groups' },
  });
  const renewals = async () => (await tab.published('auth:refresh')).length;

  await t.test('a sign-in by redirect comes back to the gated page', () => signInByRedirect(tab));

  await t.test('the name and the groups, which only userinfo has, reach the user, also after a reload', async () => {
    for (const round of ['at first', 'after a reload']) {
      const { user, claims } = await tab.run(() => ({ user: window.app.auth.user, claims: window.app.auth.claims }));
      assert.deepEqual([user.name, user.email, claims.name], [USER.name, USER.email, undefined], round);
      assert.equal((await tab.call('hasRole', GROUP)).value, true, round);
      await tab.reload();
    }
  });

  await t.test('a renewal brings a new access token, and keeps the refresh token', async () => {
    const before = await storedTokens(tab);
    assert.equal((await tab.call('updateToken')).error, undefined);
    const after = await storedTokens(tab);
    assert.notEqual(after.accessToken, before.accessToken);
    assert.equal(after.refreshToken, before.refreshToken);
  });

  await t.test('after a 401, the call is sent again with a new token', async () => {
    const before = await renewals();
    op.skip(ACCESS_TOKEN_SECONDS + 1);
    assert.equal((await tab.call('getMe')).value?.email, USER.email);
    assert.equal(await renewals(), before + 1);
  });

  await t.test("the refresh token is dead after a logout on the provider's page, which leads back", async () => {
    const { refreshToken } = await storedTokens(tab);
    const body = new URLSearchParams({
      client_id: CLIENT_ID,
      grant_type: 'refresh_token',
      refresh_token: refreshToken,
    });
    const canRenew = async () => (await fetch(op.discovery.token_endpoint, { method: 'POST', body })).ok;
    assert.equal(await canRenew(), true);
    await leaveBy(tab, 'logout');
    await confirmLogout(tab.page);
    await tab.shows('home');
    await assertSignedOut(tab);
    assert.equal(await canRenew(), false);
  });
});

test('LemonLDAP::NG in a popup, after a wrong password', async (t) => {
  const { world, tab } = await visit(t, { settings: () => ({ flow: 'popup' }) });
  const [opening, outcome] = [world.context.waitForEvent('page'), tab.call('authenticate', 'corp')];
  const popup = await opening;
  await logInAtLemonLdap(popup, { ...USER, password: 'wrong' });
  await popup.getByText('Wrong credentials').waitFor();
  await logInAtLemonLdap(popup);
  assert.equal((await outcome).error, undefined);
  await tab.shows('orders');
});

test('LemonLDAP::NG brings a session in memory back after a reload', async (t) => {
  const { tab } = await visit(t, { options: { storage: 'memory' } });
  await signInByRedirect(tab);
  const answered = tab.page.waitForRequest(/[?&]code=/);
  await tab.page.reload({ waitUntil: 'commit' });
  await answered;
  await tab.shows('orders');
  await until(tab.signedIn);
});
