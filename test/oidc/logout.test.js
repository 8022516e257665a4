/* global app */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jwt } from '../support/jwt.js';
import { sleep, until } from '../support/waiting.js';
import { json, sendBack } from './identity-provider.js';
import { assertSignedOut, leaveBy, openIdApp, signedInTab } from './openid-app.js';

const REVOCATION = '/token/revocation';
const LOGOUT_PAGE = '/session/end';
const logoutSteps = (op) =>
  op.requests.map(({ path }) => path).filter((path) => [REVOCATION, LOGOUT_PAGE].includes(path));

async function signedInWithLogoutPage(t, layout, options) {
  const { world, op, home, open } = await openIdApp(t, layout);
  const tab = await signedInTab(open({ settings: { postLogoutRedirectUri: home }, options }));
  return { world, op, home, tab };
}

async function logOutAtProvider(tab, ...args) {
  await leaveBy(tab, 'logout', ...args);
  await tab.page.click('text=Log out');
  await tab.started();
}

const keycloakToken = (typ) => ({ change: { token: (body) => (body.refresh_token = jwt({ typ })) } });

test('leaves out an ID token that would make the address too long', async (t) => {
  const change = { idToken: (claims) => (claims.groups = 'group '.repeat(2200)) };
  const { op, home, tab } = await signedInWithLogoutPage(t, { change });
  await logOutAtProvider(tab);
  assert.deepEqual(op.asked(LOGOUT_PAGE)[0].query, { client_id: 'spa', post_logout_redirect_uri: home });
  await assertSignedOut(tab);
});

test("leaves Keycloak's refresh token for the logout page to end", async (t) => {
  const { op, tab } = await signedInWithLogoutPage(t, keycloakToken('Refresh'));
  await logOutAtProvider(tab);
  assert.deepEqual(logoutSteps(op), [LOGOUT_PAGE]);
});

test("revokes Keycloak's refresh token when the logout page is skipped", async (t) => {
  const { op, tab } = await signedInWithLogoutPage(t, keycloakToken('Refresh'));
  await tab.call('logout', true);
  await until(() => logoutSteps(op).length);
  assert.deepEqual(logoutSteps(op), [REVOCATION]);
});

test("revokes Keycloak's offline token, once the logout page has answered", async (t) => {
  const { op, tab } = await signedInWithLogoutPage(t, keycloakToken('Offline'));
  const { value: token } = await tab.call('getRefreshToken');
  op.instead[LOGOUT_PAGE] = sendBack('post_logout_redirect_uri');
  await leaveBy(tab, 'logout');
  await until(() => op.asked(REVOCATION)[0]?.form);
  await tab.started();
  assert.deepEqual(logoutSteps(op), [LOGOUT_PAGE, REVOCATION]);
  assert.equal(op.asked(REVOCATION)[0].form.token, token);
});

for (const [methods, errors] of [
  [['client_secret_basic'], []],
  [undefined, []],
  [['none'], ['provider_error']],
]) {
  test(`reports ${errors.length} errors for a refused revocation where discovery lists ${methods}`, async (t) => {
    const change = { discovery: (body) => (body.revocation_endpoint_auth_methods_supported = methods) };
    const { op, open } = await openIdApp(t, { change });
    op.instead[REVOCATION] = json(401, { error: 'invalid_client' });
    const tab = await signedInTab(open());
    await tab.call('logout');
    assert.equal(op.asked(REVOCATION).length, 1);
    await until(async () => (await tab.published('auth:error')).length === errors.length);
    await assertSignedOut(tab, ...errors);
  });
}

for (const where of ['this tab', 'another tab']) {
  test(`a login page in ${where} that signs in by itself waits for the logout page`, async (t) => {
    const { world, op, tab } = await signedInWithLogoutPage(t, {}, { logoutRedirect: '#/login' });
    const eager = where === 'this tab' ? tab : await world.tab('/#/orders');
    await eager.run(() =>
      app.router.events.subscribe('router:navigation:success', ({ instruction }) => {
        if (instruction.config.name === 'login') app.auth.authenticate('corp').catch(() => undefined);
      }),
    );
    // A slow page, during which the provider would still sign the user in without a word.
    op.instead[LOGOUT_PAGE] = () => sleep(700).then(() => false);
    op.requests.length = 0;
    await logOutAtProvider(tab);
    if (eager !== tab) await eager.page.waitForSelector('text=Allow');
    const paths = op.requests.map(({ path }) => path).filter((path) => /^\/(auth|session\/end\/confirm)$/.test(path));
    assert.deepEqual(paths, ['/session/end/confirm', ...(eager === tab ? [] : ['/auth'])]);
    assert.equal(await tab.signedIn(), false);
  });
}
