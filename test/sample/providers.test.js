import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { decodeJwt } from 'jose';
import { authorize, directTokens, oauth1Answer, oauth2Answer, postToProvider } from './support/provider-visit.js';
import { ADMIN, DONOR, startServer } from './support/server.js';

const POPUPS = [
  {
    provider: 'local',
    answer: oauth2Answer,
    accounts: ['demo-one', 'demo-two'],
    name: 'Demo User One',
    label: 'one@id.example.test',
  },
  {
    provider: 'classic',
    answer: oauth1Answer,
    accounts: ['1001', '1002'],
    name: 'Classic Demo One',
    label: '@demo_one',
  },
];

describe("the sample's local providers", () => {
  let server;
  beforeEach(async () => {
    server = await startServer({ ACCESS_TOKEN_SECONDS: '600' });
  });
  afterEach(() => server.stop());

  const me = (token) => server.call('GET /auth/me', { token });

  for (const {
    provider,
    answer,
    accounts: [one, two],
    name,
    label,
  } of POPUPS) {
    const post = (body, token) => server.call(`POST /auth/${provider}`, { token, body });
    const exchange = async (account, token) => post(await answer(server, account), token);
    const unlink = (token) => server.call('POST /auth/unlink/', { token, body: provider });

    it(`${provider}: makes one account at first sign-in, which cannot unlink its only way in`, async () => {
      const [first, second] = [(await exchange(one)).body, (await exchange(one)).body];
      const { body: profile } = await me(second.access_token);
      assert.deepEqual(
        [String(profile.id), profile.displayName, profile.links],
        [decodeJwt(first.access_token).sub, name, [{ provider, label }]],
      );
      assert.equal((await unlink(second.access_token)).status, 409);
    });

    it(`${provider}: accepts an answer once, and only with its verifier`, async () => {
      const body = await answer(server, one);
      assert.equal((await post(body)).status, 200);
      assert.equal((await post(body)).status, 400);
      assert.equal(
        (await post({ ...(await answer(server, one)), codeVerifier: 'x'.repeat(43), oauth_verifier: 'x' })).status,
        400,
      );
    });

    it(`${provider}: links to one user, with new tokens, and unlinks`, async () => {
      const old = await server.login(DONOR);
      const body = await answer(server, one);
      assert.equal((await post(body, 'a.stale.token')).status, 401);
      const { access_token: token } = (await post(body, old.access_token)).body;
      assert.equal((await server.refresh(old.refresh_token)).status, 401);
      assert.equal(decodeJwt((await exchange(one)).body.access_token).name, 'Demo Donor');

      assert.equal((await exchange(two, token)).status, 409);
      assert.equal((await exchange(one, (await server.login(ADMIN)).access_token)).status, 409);

      assert.deepEqual((await unlink(token)).body.links, []);
      assert.equal(decodeJwt((await exchange(one)).body.access_token).name, name);
    });
  }

  it('reports a cancelled sign-in to the app', async () => {
    assert.equal((await oauth2Answer(server)).error, 'access_denied');
    assert.deepEqual(Object.keys(await oauth1Answer(server)), ['denied']);
  });

  it("accepts the provider's access token on both APIs until it is revoked", async () => {
    const { access_token: token } = await directTokens(server, 'demo-two');
    const { body: donation } = await server.call('POST /api/donations', {
      token,
      body: { candidateId: 1, cents: 500 },
    });
    assert.equal(donation.donor, 'Demo User Two');
    assert.equal((await server.call('GET /report', { site: 'reports', token })).status, 200);
    await postToProvider(server, '/token/revocation', { client_id: 'donations-browser', token });
    assert.equal((await me(token)).status, 401);
  });

  it("refuses the provider's refresh and ID tokens, and another app's access token", async () => {
    const params = { scope: 'openid offline_access', prompt: 'consent' };
    const ours = await directTokens(server, 'demo-one', { params });
    const theirs = await directTokens(server, 'demo-one', { clientId: 'watchlist', site: 'watchlist' });
    for (const token of [ours.refresh_token, ours.id_token, theirs.access_token]) {
      assert.equal((await me(token)).body.message, 'The access token has expired or is not valid.');
    }
  });

  it("gives a provider's token no role and no session of ours", async () => {
    await server.call('POST /auth/local', {
      token: (await server.login(ADMIN)).access_token,
      body: await oauth2Answer(server, 'demo-one'),
    });
    const { access_token: token } = await directTokens(server, 'demo-one');
    assert.equal((await me(token)).body.displayName, 'Demo Admin');
    assert.equal(
      (await server.call('POST /api/candidates', { token, body: { name: 'Wren', slogan: 'Loud.' } })).status,
      403,
    );
    assert.equal(
      (await server.call('POST /auth/classic', { token, body: await oauth1Answer(server, '1001') })).status,
      403,
    );
  });

  it('gives no refresh token without offline_access and consent', async () => {
    for (const scope of ['openid', 'openid offline_access']) {
      const tokens = await directTokens(server, 'demo-two', { params: { scope } });
      assert.deepEqual([typeof tokens.access_token, tokens.refresh_token], ['string', undefined]);
    }
  });

  it('serves a public client: prompt=none, offline_access and rotating refresh tokens', async () => {
    const client = { clientId: 'watchlist', site: 'watchlist', cookies: new Map() };
    const silently = () =>
      authorize(server, { ...client, redirectUri: server.origins.watchlist, params: { prompt: 'none' } });
    assert.equal((await silently()).error, 'login_required');
    const { refresh_token, id_token } = await directTokens(server, 'demo-one', {
      ...client,
      params: { scope: 'openid profile offline_access', prompt: 'consent' },
    });
    assert.equal(decodeJwt(id_token).name, 'Demo User One');
    assert.ok((await silently()).code);

    const refresh = () =>
      postToProvider(server, '/token', { grant_type: 'refresh_token', client_id: 'watchlist', refresh_token });
    assert.match((await refresh()).refresh_token, new RegExp(`^(?!${refresh_token})`));
    assert.equal((await refresh()).error, 'invalid_grant');
  });
});
