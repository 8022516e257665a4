// DPoP, PAR, an API's own token and single sign-on, on the real Glewlwyd.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertSignedOut, entryWith, HOUR, setClockOff } from '../oidc/openid-app.js';
import { CLIENTS, post, protectedApi } from '../oidc/protected-api.js';
import { browserApp } from '../support/browser-app.js';
import { signIn } from './glewlwyd-pages.js';
import { CLIENT_ID, startGlewlwyd, USER } from './servers/glewlwyd.js';

/** Glewlwyd takes only an https address as a resource. Nothing is sent there. */
const RESOURCE = 'https://orders.example.com/';

async function glewlwydApp(t, server, settings) {
  const world = await browserApp(t, { entry: entryWith('oidc') });
  const api = await protectedApi(world, RESOURCE);
  const op = await startGlewlwyd(t, {
    appOrigin: world.site.url,
    resources: [RESOURCE],
    apiScopes: ['read'],
    ...server,
  });
  const corp = { factory: 'oidc', issuer: op.issuer, clientId: CLIENT_ID, redirectUri: `${world.site.url}/` };
  const open = () => world.open('/', { providers: { corp: { ...corp, apis: api.option, ...settings } } });
  return { world, api, open };
}

const NONCES = { 'oauth-dpop-nonce-mandatory': true, 'oauth-dpop-nonce-counter': 100 };

/** Glewlwyd names its `expose_headers` only in a preflight. This adds them as a proxy in front of it would. */
const exposeNonces = ({ context }) =>
  context.route(/\/api\/oidc\/(token|userinfo)/, async (route) => {
    const response = await route.fetch();
    const exposed = { 'access-control-expose-headers': 'DPoP-Nonce, WWW-Authenticate' };
    await route.fulfill({ response, headers: { ...response.headers(), ...exposed } });
  });

for (const [name, server, clockOff] of [
  ['PAR and one-time refresh tokens', { par: 'required', rotates: true }, 0],
  ['a clock that is an hour off', {}, HOUR],
  ['nonces', { parameters: NONCES }, 0],
]) {
  test(`Glewlwyd binds the session's and an API's tokens, with ${name}`, async (t) => {
    const { world, api, open } = await glewlwydApp(t, { dpop: true, ...server }, { dpop: true });
    if (server.parameters) await exposeNonces(world);
    await setClockOff(world, clockOff);
    const tab = await open();
    const { value, error } = await signIn(tab, 'corp');
    assert.deepEqual([error, value?.token_type], [undefined, 'dpop']);
    assert.equal((await tab.call('getFreshToken', api.url)).error, undefined);
    for (const client of CLIENTS) assert.equal(await post(tab, api.url, client), 'DPoP hello');
    await tab.reload();
    assert.equal((await tab.call('updateToken')).error, undefined);
    const me = await tab.call('getMe');
    assert.deepEqual([me.error, me.value?.email], [undefined, USER.email]);
  });
}

test("Glewlwyd's nonces are hidden from another origin, and the error says so", async (t) => {
  const { open } = await glewlwydApp(t, { dpop: true, parameters: NONCES }, { dpop: true });
  assert.match((await signIn(await open(), 'corp')).error.message, /expose the header DPoP-Nonce/);
});

test('Glewlwyd turns single sign-on down for an unknown visitor, who can then sign in', async (t) => {
  const { open } = await glewlwydApp(t, {}, { singleSignOn: true });
  const tab = await open();
  await assertSignedOut(tab);
  assert.equal((await tab.stored()).aurelia_token_sign_on, 'tried');
  assert.equal((await signIn(tab, 'corp')).error, undefined);
});
