// Each example of docs/several-apis.md and docs/dpop.md runs as printed, against a stand-in with that product's quirks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeJwt } from 'jose';
import { jwt } from '../support/jwt.js';
import { always, AUTH0_LAYOUT, forOfflineAccess, startProvider } from './identity-provider.js';
import { documentedApp, signedInTab } from './openid-app.js';
import { post } from './protected-api.js';

/** `hosts` are the example's: the provider's, then those of its two APIs. */
async function recipe(t, heading, layout, [providerHost, ...apiHosts]) {
  const page = heading.includes('DPoP') ? 'dpop.md' : 'several-apis.md';
  const { world, home, useHosts } = await documentedApp(t, page, heading);
  const op = await startProvider(t, { clientId: 'my-app', redirectUris: [home], ...layout });
  const echo = { fallback: ({ headers }) => headers.authorization };
  const apis = [await world.otherSite(echo), await world.otherSite(echo)];
  await useHosts({ [providerHost]: op.origin, [apiHosts[0]]: apis[0].url, [apiHosts[1]]: apis[1].url });
  return { op, apis, open: () => world.open('/') };
}

const claimsSent = async (tab, url) => decodeJwt((await post(tab, url)).split(' ')[1]);
const EXAMPLE_APIS = ['https://orders.example.com', 'https://reports.example.com'];

test('the first example', async (t) => {
  const { apis, open } = await recipe(t, 'Several APIs', {}, ['https://id.example.com', ...EXAMPLE_APIS]);
  const tab = await signedInTab(open());
  const [orders, reports] = [await claimsSent(tab, `${apis[0].url}/v1/7`), await claimsSent(tab, apis[1].url)];
  assert.deepEqual(
    [orders.aud, orders.scope, reports.aud, reports.scope],
    ['urn:orders', 'read write', 'urn:reports', 'read'],
  );
});

test('Entra', async (t) => {
  const layout = {
    refreshTokens: forOfflineAccess,
    issuerPath: '/my-tenant-id/v2.0',
    // It refreshes for any API that has consent, and the scope alone says which.
    translate: (form) => form.delete('scope'),
    change: {
      token(body, { req: { entry } }) {
        const { scope, claims } = entry.form;
        body.access_token = jwt({ scp: scope, xms_cc: JSON.parse(claims).access_token.xms_cc.values });
      },
    },
  };
  const hosts = ['https://login.microsoftonline.com', 'https://graph.microsoft.com', 'https://api.example.com'];
  const { op, apis, open } = await recipe(t, 'Entra: Graph beside your own API', layout, hosts);
  const tab = await signedInTab(open(), 'entra');
  assert.equal(op.asked('/auth').at(-1).query.scope, 'openid profile offline_access User.Read');
  assert.equal((await tab.call('getTokenPayload')).value.scp, 'openid profile offline_access');
  const [graph, own] = [await claimsSent(tab, `${apis[0].url}/v1.0/me`), await claimsSent(tab, apis[1].url)];
  assert.deepEqual([graph.scp, graph.xms_cc, own.scp], ['User.Read', ['cp1'], 'api://my-api/.default']);
});

for (const isListed of [true, false]) {
  test(`Auth0, with an audience that is ${isListed ? '' : 'not '}in the refresh token policies`, async (t) => {
    const token = (body, { req: { entry } }) =>
      (body.access_token = jwt({ aud: [(isListed && entry.form.audience) || 'urn:orders', 'userinfo'] }));
    const layout = { ...AUTH0_LAYOUT, translate: (form) => form.delete('scope'), change: { token } };
    const { op, apis, open } = await recipe(t, 'Auth0: a second audience', layout, [
      'example.eu.auth0.com',
      ...EXAMPLE_APIS,
    ]);
    const tab = await signedInTab(open(), 'auth0');
    assert.doesNotMatch(JSON.stringify(op.asked('/authorize')[0].query), /reports|sums/);
    assert.equal((await claimsSent(tab, apis[0].url)).aud[0], 'urn:orders');
    if (isListed) assert.equal((await claimsSent(tab, apis[1].url)).aud[0], 'urn:reports');
    else assert.deepEqual([await post(tab, apis[1].url), apis[1].requests], ['provider_error', []]);
    assert.equal((await tab.call('updateToken')).error, undefined);
  });
}

test('Keycloak', async (t) => {
  const layout = { refreshTokens: always, issuerPath: '/realms/my-realm', features: { dPoP: { enabled: true } } };
  const hosts = ['https://keycloak.example.com', ...EXAMPLE_APIS];
  const { op, apis, open } = await recipe(t, 'DPoP and PAR', layout, hosts);
  const tab = await signedInTab(open(), 'keycloak');
  const { value: token } = await tab.call('getAccessToken');
  for (const api of apis) {
    assert.equal(await post(tab, api.url), `DPoP ${token}`);
    assert.equal(decodeJwt(api.requests[0].headers.dpop).htu, `${api.url}/`);
  }
  assert.deepEqual(
    [op.grants, op.asked('/request').map(({ form }) => form.prompt)],
    [['authorization_code'], ['none', undefined]],
  );
});
