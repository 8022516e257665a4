import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AUTH0_LAYOUT, json, sendBack, startProvider } from './identity-provider.js';
import { assertSignedOut, documentedApp, leaveBy, openIdApp, refreshForms, signedInTab, signIn } from './openid-app.js';

const auth0App = (t, change) => openIdApp(t, { ...AUTH0_LAYOUT, change }, 'auth0');

test('the example signs in, reads roles from a claim named by a URL, renews and logs out at /oidc/logout', async (t) => {
  const { world, home, useHosts } = await documentedApp(t, 'auth0.md', 'auth0()');
  const change = { idToken: (claims) => (claims['https://example.com/roles'] = ['admin']) };
  const op = await startProvider(t, { ...AUTH0_LAYOUT, clientId: 'my-app', redirectUris: [home], change });
  await useHosts({ 'example.eu.auth0.com': op.origin });
  const tab = await signedInTab(world.open('/#/admin'), 'auth0');
  await tab.shows('admin');
  const { audience, scope } = op.asked('/authorize')[0].query;
  assert.deepEqual([audience, scope], ['https://api.example.com', 'openid profile email offline_access']);
  assert.equal((await tab.call('updateToken')).error, undefined);
  assert.equal(refreshForms(op)[0].audience, 'https://api.example.com');
  await leaveBy(tab, 'logout');
  await tab.page.click('text=Log out');
  await tab.shows('home');
  await assertSignedOut(tab);
  assert.deepEqual(Object.keys(op.asked('/oidc/logout')[0].query), [
    'client_id',
    'id_token_hint',
    'post_logout_redirect_uri',
  ]);
});

test('passes connection, organization and screen_hint through, those of the call first', async (t) => {
  const { op, open } = await auth0App(t, { idToken: (claims) => (claims.org_name = 'acme') });
  const tab = await open({ settings: { connection: 'github', organization: 'org_1' } });
  assert.equal(
    (await signIn(tab, 'corp', { params: { organization: 'Acme', screen_hint: 'signup' } })).error,
    undefined,
  );
  const { query } = op.asked('/authorize')[0];
  assert.deepEqual(
    [query.connection, query.organization, query.screen_hint, query.audience],
    ['github', 'Acme', 'signup', undefined],
  );
});

for (const [organization, accepted] of [
  ['org_1', true],
  ['org_2', false],
  ['other', false],
]) {
  test(`${accepted ? 'accepts' : 'refuses'} a token of org_1 for the organization ${organization}`, async (t) => {
    const { open } = await auth0App(t, {
      idToken: (claims) => Object.assign(claims, { org_id: 'org_1', org_name: 'acme' }),
    });
    const tab = await open({ settings: { organization } });
    assert.equal((await signIn(tab)).error?.code, accepted ? undefined : 'token_invalid');
    assert.equal(await tab.signedIn(), accepted);
  });
}

test('logs out at /v2/logout where discovery lists no logout endpoint', async (t) => {
  const { op, home, open } = await auth0App(t, { discovery: (body) => delete body.end_session_endpoint });
  op.instead['/v2/logout'] = sendBack('returnTo');
  const tab = await signedInTab(open({ settings: { postLogoutRedirectUri: home, federated: true } }));
  await leaveBy(tab, 'logout');
  await tab.shows('home');
  await assertSignedOut(tab);
  assert.deepEqual(op.asked('/v2/logout')[0].query, { client_id: 'spa', returnTo: home, federated: '' });
});

test('a 403 for a dead refresh token ends the session', async (t) => {
  const { op, open } = await auth0App(t);
  const tab = await signedInTab(open());
  op.instead['/oauth/token'] = json(403, {
    error: 'invalid_grant',
    error_description: 'Unknown or invalid refresh token.',
  });
  const { error } = await tab.call('updateToken');
  assert.deepEqual([error.status, error.error], [403, 'invalid_grant']);
  await assertSignedOut(tab, 'session_expired');
  assert.equal((await tab.published('auth:expired')).length, 1);
});
