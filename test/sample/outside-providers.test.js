// Google, GitHub and Auth0 are played by replies in their formats. Nothing leaves this machine.
import assert from 'node:assert/strict';
import { after, before, describe, it, mock } from 'node:test';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { startServer } from './support/server.js';

const ENV = {
  GOOGLE_CLIENT_ID: 'google-id',
  GOOGLE_CLIENT_SECRET: 'google-secret',
  GITHUB_CLIENT_ID: 'github-id',
  GITHUB_CLIENT_SECRET: 'github-secret',
  AUTH0_DOMAIN: 'tenant.example.test',
  AUTH0_CLIENT_ID: 'auth0-id',
  AUTH0_AUDIENCE: 'donations',
};

describe('the outside providers', () => {
  const replies = new Map();
  const asked = new Map();
  let server;
  before(async () => {
    const realFetch = fetch;
    mock.method(globalThis, 'fetch', async (url, init) => {
      if (new URL(url).hostname === 'localhost') return realFetch(url, init);
      asked.set(String(url), init);
      if (!replies.has(String(url))) throw new TypeError('fetch failed');
      return Response.json(replies.get(String(url)));
    });
    server = await startServer(ENV);
  });
  after(() => server.stop());

  const exchange = (name) =>
    server.call(`POST /auth/${name}`, {
      body: { code: 'c&1', codeVerifier: 'v1', redirectUri: `${server.origins.donations}/callback.html` },
    });
  const me = (token) => server.call('GET /auth/me', { token });

  it('are offered to the browser without their secrets', async () => {
    const { body, headers } = await server.call('GET /config.json');
    assert.deepEqual(
      ['google', 'github', 'auth0'].map((name) => body.providers[name].clientId),
      ['google-id', 'github-id', 'auth0-id'],
    );
    assert.doesNotMatch(JSON.stringify(body), /secret/i);
    assert.match(headers.get('content-security-policy'), /connect-src[^;]* https:\/\/tenant\.example\.test/);
  });

  for (const [name, tokenUrl, profileUrl, profile, label] of [
    [
      'google',
      'https://oauth2.googleapis.com/token',
      'https://openidconnect.googleapis.com/v1/userinfo',
      { sub: '1', name: 'Test', email: 'g@example.test' },
      'g@example.test',
    ],
    [
      'github',
      'https://github.com/login/oauth/access_token',
      'https://api.github.com/user',
      { id: 1, login: 'test', name: null },
      '@test',
    ],
  ]) {
    it(`${name}: tells an outage from a refusal, and signs in`, async () => {
      assert.equal((await exchange(name)).status, 502);
      replies.set(tokenUrl, { error: 'bad_verification_code' });
      assert.match((await exchange(name)).body.message, /refused the sign-in \(bad_verification_code\)/);

      replies.set(tokenUrl, { access_token: 't1' }).set(profileUrl, profile);
      const { body } = await exchange(name);
      assert.deepEqual((await me(body.access_token)).body.links, [{ provider: name, label }]);
      assert.deepEqual(
        ['code', 'code_verifier', 'client_secret'].map((key) => asked.get(tokenUrl).body.get(key)),
        ['c&1', 'v1', `${name}-secret`],
      );
      assert.equal(asked.get(profileUrl).headers.authorization, 'Bearer t1');
    });
  }

  it('auth0: accepts a token only with its key, our audience and time left', async () => {
    const [tenant, stranger] = [await generateKeyPair('RS256'), await generateKeyPair('RS256')];
    const token = ({ key = tenant, aud = 'donations', life = '1h' } = {}) =>
      new SignJWT({ iss: 'https://tenant.example.test/', sub: 'auth0|1', aud })
        .setProtectedHeader({ alg: 'RS256' })
        .setExpirationTime(life)
        .sign(key.privateKey);
    assert.equal((await me(await token())).status, 502);

    replies.set('https://tenant.example.test/.well-known/jwks.json', { keys: [await exportJWK(tenant.publicKey)] });
    replies.set('https://tenant.example.test/userinfo', { sub: 'auth0|1', name: 'Test' });
    assert.equal((await me(await token())).body.displayName, 'Test');
    for (const fault of [{ key: stranger }, { aud: 'other' }, { life: '-1h' }])
      assert.equal((await me(await token(fault))).status, 401);
  });
});
