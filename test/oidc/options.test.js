import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tsImport } from 'tsx/esm/api';

const { auth0, oidc } = await tsImport('../../src/oidc/index.ts', import.meta.url);

const good = { issuer: 'https://id.example.com', clientId: 'spa' };
const refused = (make, message) => assert.throws(make, { name: 'AuthError', code: 'config', message });

test('accepts plain HTTP on loopback only', () => {
  for (const host of ['localhost:8080', 'id.localhost', '127.0.0.1', '[::1]'])
    assert.equal(oidc({ ...good, issuer: `http://${host}` }).flow, 'redirect');
  for (const host of [
    'id.example.com',
    'localhost.example.com',
    '127.0.0.1.example.com',
    'localhost@example.com',
    'notlocalhost',
  ]) {
    refused(() => oidc({ ...good, issuer: `http://${host}` }), /^issuer must be an https address/);
  }
});

test('names the option that is wrong', () => {
  refused(() => oidc(), /^issuer/);
  refused(() => auth0(), /^domain/);
  const wrong = [
    ['issuer', 'id.example.com'],
    ['issuer', `${good.issuer}/.well-known/openid-configuration`],
    ['issuer', `${good.issuer}?a`],
    ['discoveryUrl', 'http://id.example.com/metadata'],
    ['clientId', ''],
    ['scope', 7],
    ['params', 'a=b'],
    ['redirectUri', '/callback'],
    ['postLogoutRedirectUri', '#/'],
    ['logoutUrl', 'logout'],
    ['apis', []],
    ['dpop', 'true'],
    ['par', 1],
    ['singleSignOn', null],
  ];
  for (const [name, value] of wrong) refused(() => oidc({ ...good, [name]: value }), new RegExp(`^${name} must be`));
});

test('names the entry of apis that is wrong', () => {
  for (const address of ['api.example.com', 'https://', '/api?v=1', 'ftp://example.com/'])
    refused(() => oidc({ ...good, apis: { [address]: {} } }), /^The address .* in apis must be/);
  for (const api of ['read', null, { scopes: 'read' }, { scope: 7 }, { resource: ['urn:a'] }])
    refused(() => oidc({ ...good, apis: { '/api': api } }), /^apis\['\/api'] must be/);
});

test('warns of a client secret without showing it', (t) => {
  const warn = t.mock.method(console, 'warn', () => undefined);
  oidc({ ...good, clientSecret: 'hunter2' });
  assert.equal(warn.mock.callCount(), 1);
  assert.match(warn.mock.calls[0].arguments[0], /clientSecret is ignored.*public client/);
  assert.doesNotMatch(warn.mock.calls[0].arguments[0], /hunter2/);
});

test('auth0 looks for its domain on HTTPS', async (t) => {
  const fetch = t.mock.method(globalThis, 'fetch', async () => new Response('', { status: 503 }));
  await assert.rejects(
    auth0({ domain: 'tenant.test', clientId: 'spa' }).begin({ params: {}, signal: new AbortController().signal }),
    { code: 'discovery' },
  );
  assert.equal(fetch.mock.calls[0].arguments[0], 'https://tenant.test/.well-known/openid-configuration');
});
