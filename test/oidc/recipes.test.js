// Each example runs as printed, against a stand-in with that product's paths and quirks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jwt } from '../support/jwt.js';
import { until } from '../support/waiting.js';
import { always, DISCOVERY, forOfflineAccess, sendBack, startProvider } from './identity-provider.js';
import {
  assertSignedOut,
  documentedApp,
  leaveBy,
  openIdApp,
  refuseRefreshes,
  signedInTab,
  signIn,
} from './openid-app.js';

const TENANT = '11111111-2222-3333-4444-555555555555';
const under = (base, paths) =>
  Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, `${base}/${path}`]));

async function recipe(t, heading, layout, hosts) {
  const { world, home, useHosts } = await documentedApp(t, 'openid-connect.md', heading);
  const op = await startProvider(t, {
    clientId: 'my-app',
    redirectUris: [home],
    ...layout,
  });
  await useHosts(hosts(op));
  return { op, home, open: () => world.open('/#/orders') };
}

async function renewAndLogOut(tab, confirm = true) {
  await tab.shows('orders');
  assert.equal((await tab.call('updateToken')).error, undefined);
  await leaveBy(tab, 'logout');
  if (confirm) await tab.page.click('text=Log out');
  await tab.shows('home');
  await assertSignedOut(tab);
}

function entraLayout(audience, tenant = TENANT, named = '{tenantid}') {
  return {
    refreshTokens: forOfflineAccess,
    scopes: ['api://my-api/access'],
    issuerPath: `/${tenant}/v2.0`,
    discoveryPath: `/${audience}/v2.0/.well-known/openid-configuration`,
    routes: under(`/${audience}/oauth2/v2.0`, { authorization: 'authorize', token: 'token', end_session: 'logout' }),
    change: {
      discovery(body) {
        body.issuer = body.issuer.replace(tenant, named);
        delete body.authorization_response_iss_parameter_supported;
        delete body.revocation_endpoint;
      },
      answer: (answer) => answer.delete('iss'),
      idToken: (claims) => Object.assign(claims, { tid: tenant, iat: claims.iat - 300, nbf: claims.iat - 300 }),
    },
  };
}

test('the first example', async (t) => {
  const { open } = await recipe(t, 'Set up', {}, (op) => ({ 'https://id.example.com': op.origin }));
  await (await signedInTab(open())).shows('orders');
});

test('Keycloak', async (t) => {
  const { open } = await recipe(
    t,
    'Keycloak',
    {
      refreshTokens: always,
      issuerPath: '/realms/my-realm',
      routes: under('/realms/my-realm/protocol/openid-connect', {
        authorization: 'auth',
        token: 'token',
        userinfo: 'userinfo',
        revocation: 'revoke',
        end_session: 'logout',
      }),
      change: {
        answer: (answer) => answer.set('session_state', 'abc'),
        token: (body) =>
          Object.assign(body, {
            refresh_expires_in: 0,
            access_token: jwt({ sub: 'demo', realm_access: { roles: ['admin'] } }),
          }),
      },
    },
    (op) => ({ 'https://keycloak.example.com': op.origin }),
  );
  const tab = await signedInTab(open(), 'keycloak');
  assert.deepEqual(await tab.call('hasRole', 'admin'), { value: true });
  await renewAndLogOut(tab);
});

const entra = (t) =>
  recipe(t, 'Microsoft Entra', entraLayout('organizations'), (op) => ({
    'https://login.microsoftonline.com': op.origin,
  }));

test('Entra, with the {tenantid} issuer, refusing a refresh that lacks the scope of the API', async (t) => {
  const { op, open } = await entra(t);
  const errorFor = ({ scope }) => !scope?.includes('api://my-api/access') && 'invalid_request';
  refuseRefreshes(op, errorFor, '/organizations/oauth2/v2.0/token');
  await renewAndLogOut(await signedInTab(open(), 'entra'));
});

test('Entra, when its answer names the issuer', async (t) => {
  const { op, open } = await entra(t);
  delete op.change.answer;
  await (await signedInTab(open(), 'entra')).shows('orders');
});

for (const [name, tid] of [
  ['another tenant than its issuer', 'other'],
  ['no tenant', undefined],
]) {
  test(`Entra: refuses a token with ${name}`, async (t) => {
    const { op, open } = await entra(t);
    op.change.idToken = (claims) => (claims.tid = tid);
    const tab = await open();
    await signIn(tab, 'entra');
    await assertSignedOut(tab, 'issuer_mismatch');
  });
}

test('Entra: refuses a renewal from another tenant', async (t) => {
  const { op, open } = await entra(t);
  const tab = await signedInTab(open(), 'entra');
  op.change.idToken = (claims) => Object.assign(claims, { tid: 'other', iss: claims.iss.replace(TENANT, 'other') });
  await tab.call('updateToken');
  await assertSignedOut(tab, 'session_expired');
});

const PERSONAL = '9188040d-6c67-4c5b-b112-36a304b66dad';
for (const [audience, tenant, named] of [['common'], ['consumers', PERSONAL, PERSONAL], [TENANT, TENANT, TENANT]]) {
  test(`Entra, at /${audience}`, async (t) => {
    const { op, open } = await openIdApp(t, entraLayout(audience, tenant, named));
    const tab = await signedInTab(open({ settings: { issuer: `${op.origin}/${audience}/v2.0` } }));
    assert.equal((await tab.call('updateToken')).error, undefined);
  });
}

const FLOW = '/example.onmicrosoft.com/B2C_1_sign_in';
const b2c = (t) =>
  recipe(
    t,
    'Azure AD B2C',
    {
      refreshTokens: forOfflineAccess,
      issuerPath: '/my-tenant-id/v2.0/',
      discoveryPath: `${FLOW}/v2.0${DISCOVERY}`,
      routes: under(`${FLOW}/oauth2/v2.0`, { authorization: 'authorize', token: 'token', end_session: 'logout' }),
    },
    ({ origin }) => ({ 'https://example.b2clogin.com': origin }),
  );

test('Azure AD B2C, whose discovery document is not under its issuer', async (t) => {
  await renewAndLogOut(await signedInTab((await b2c(t)).open(), 'b2c'));
});

test('Azure AD B2C: refuses a document at discoveryUrl that names another issuer', async (t) => {
  const { op, open } = await b2c(t);
  op.change.discovery = (body) => (body.issuer = `${op.origin}/other/v2.0/`);
  const { error } = await (await open()).call('authenticate', 'b2c');
  assert.equal(error.code, 'discovery');
  assert.match(error.message, /that of .*other/);
});

test('Okta', async (t) => {
  const { op, open } = await recipe(
    t,
    'Okta',
    {
      refreshTokens: forOfflineAccess,
      issuerPath: '/oauth2/default',
      routes: under('/oauth2/default/v1', {
        authorization: 'authorize',
        token: 'token',
        userinfo: 'userinfo',
        revocation: 'revoke',
        end_session: 'logout',
      }),
    },
    ({ origin }) => ({ 'https://example.okta.com': origin }),
  );
  await renewAndLogOut(await signedInTab(open(), 'okta'));
  await until(() => op.asked('/oauth2/default/v1/revoke').length === 1);
});

test('Cognito', async (t) => {
  const { op, home, open } = await recipe(
    t,
    'Amazon Cognito',
    {
      refreshTokens: always,
      separateHost: true,
      rotate: false,
      issuerPath: '/eu-west-1_Example',
      routes: {
        ...under('/oauth2', { authorization: 'authorize', token: 'token', userinfo: 'userInfo', revocation: 'revoke' }),
        end_session: '/logout',
      },
      change: {
        idToken: (claims) => (claims['cognito:groups'] = ['admin']),
        token: (body, ctx) => ctx.oidc.params.grant_type === 'refresh_token' && delete body.refresh_token,
      },
    },
    ({ origin, endpoints }) => ({
      'https://cognito-idp.eu-west-1.amazonaws.com': origin,
      'https://example.auth.eu-west-1.amazoncognito.com': endpoints,
    }),
  );
  op.instead['/logout'] = sendBack('logout_uri');
  const tab = await signedInTab(open(), 'cognito');
  assert.doesNotMatch(op.asked('/oauth2/authorize')[0].query.scope, /offline_access/);
  assert.deepEqual(await tab.call('hasRole', 'admin'), { value: true });
  await renewAndLogOut(tab, false);
  assert.deepEqual(op.asked('/logout')[0].query, { client_id: 'my-app', logout_uri: home });
  await until(() => op.asked('/oauth2/revoke').length === 1);
});
