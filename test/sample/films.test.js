import assert from 'node:assert/strict';
import { createHash, randomUUID } from 'node:crypto';
import { after, before, describe, it } from 'node:test';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { authorize } from './support/provider-visit.js';
import { startServer } from './support/server.js';

const LIST = 'urn:sample:watchlist';
const CHART = 'urn:sample:chart';

describe("the watchlist's APIs", () => {
  let server;
  before(async () => {
    server = await startServer({ ACCESS_TOKEN_SECONDS: '600' });
  });
  after(() => server.stop());

  async function proofBy({ privateKey, publicKey }, htm, htu, token) {
    const ath = token && createHash('sha256').update(token).digest('base64url');
    return new SignJWT({ htm, htu, ath, jti: randomUUID() })
      .setProtectedHeader({ alg: 'ES256', typ: 'dpop+jwt', jwk: await exportJWK(publicKey) })
      .setIssuedAt()
      .sign(privateKey);
  }

  /** Signs in for one API. `call` sends the token with a proof, which `changes` can spoil. */
  async function clientOf(
    account,
    resource = LIST,
    { scope = 'list chart', bound = true, clientId = 'watchlist' } = {},
  ) {
    const keys = await generateKeyPair('ES256');
    const redirectUri = `${server.origins[clientId === 'watchlist' ? 'watchlist' : 'donations']}/`;
    const params = { scope: `openid ${scope}`, resource };
    const { code, codeVerifier, error } = await authorize(server, { clientId, redirectUri, account, params });
    if (error) return { error };
    const tokenUrl = `${server.origins.identity}/token`;
    const form = { grant_type: 'authorization_code', client_id: clientId, redirect_uri: redirectUri, resource, code };
    const reply = await fetch(tokenUrl, {
      method: 'POST',
      body: new URLSearchParams({ ...form, code_verifier: codeVerifier }),
      headers: bound ? { dpop: await proofBy(keys, 'POST', tokenUrl) } : {},
    });
    const { access_token: token } = await reply.json();
    assert.ok(token);

    async function call(route, body, changes = {}) {
      const site = route.includes('/chart') ? 'reports' : 'watchlist';
      const [method, path] = (changes.provedFor ?? route).split(' ');
      const dpop = changes.proof ?? (await proofBy(changes.keys ?? keys, method, server.origins[site] + path, token));
      const headers = { authorization: `${changes.scheme ?? 'DPoP'} ${token}`, ...(dpop && { dpop }) };
      return { ...(await server.call(route, { site, body, headers })), proof: dpop };
    }
    return { call };
  }

  it('keeps a list for each user, in order and over a restart, and counts them in the chart', async () => {
    const odd = 'Cléo / 5% & <7>?';
    const [one, two] = [await clientOf('demo-one'), await clientOf('demo-two')];
    await one.call('POST /api/list', { films: ['Vertigo', odd, 'Alien'] });
    await one.call('POST /api/list', { films: ['Vertigo'] });
    await two.call('POST /api/list', { films: ['Vertigo', odd] });
    assert.deepEqual((await two.call(`DELETE /api/list/${encodeURIComponent(odd)}`)).body, { films: ['Vertigo'] });

    await server.restart();
    const { body } = await (await clientOf('demo-one')).call('GET /api/list');
    assert.deepEqual(body, { films: ['Vertigo', odd, 'Alien'] });
    const { chart } = (await (await clientOf('demo-two', CHART)).call('GET /chart')).body;
    assert.deepEqual(chart.map(Object.values), [
      ['Vertigo', 2],
      ['Alien', 1],
      [odd, 1],
    ]);
  });

  it('takes a token only with a new proof, by its own key, for that very request', async () => {
    const { call } = await clientOf('demo-one');
    const good = await call('GET /api/list');
    assert.equal(good.status, 200);
    for (const [what, changes] of Object.entries({
      'no proof': { proof: '' },
      'a bearer token': { proof: '', scheme: 'Bearer' },
      'a damaged proof': { proof: 'a.b.c' },
      'a used proof': { proof: good.proof },
      'another key': { keys: await generateKeyPair('ES256') },
      'another method': { provedFor: 'POST /api/list' },
      'another address': { provedFor: 'GET /api/other' },
    })) {
      const { status, headers } = await call('GET /api/list', undefined, changes);
      assert.deepEqual([what, status, headers.get('www-authenticate').split(' ')[0]], [what, 401, 'DPoP']);
    }
    assert.equal((await server.call('GET /api/list', { site: 'watchlist' })).status, 401);
  });

  it("refuses the other API's token, an unbound one, and one without the scope", async () => {
    const statusOf = async (route, ...how) => (await (await clientOf('demo-one', ...how)).call(route)).status;
    assert.equal(await statusOf('GET /api/list', CHART), 401);
    assert.equal(await statusOf('GET /chart', LIST), 401);
    assert.equal(await statusOf('GET /api/list', LIST, { bound: false }), 401);
    assert.equal(await statusOf('GET /api/list', LIST, { scope: 'profile' }), 403);
  });

  it('has no token for another app, or for an API that is not known', async () => {
    assert.deepEqual(await clientOf('demo-one', LIST, { clientId: 'donations-browser' }), { error: 'invalid_target' });
    assert.deepEqual(await clientOf('demo-one', 'urn:sample:other'), { error: 'invalid_target' });
  });

  it('says what is wrong with a body, and changes nothing', async () => {
    const { call } = await clientOf('demo-two');
    const before = (await call('GET /api/list')).body;
    for (const [films, message] of [
      [undefined, /must be a list/],
      [['Alien', 7], /A film is a text/],
      [['x'.repeat(201)], /A film is a text/],
      [Array.from({ length: 501 }, (_, index) => `Film ${index}`), /500 films at most/],
    ]) {
      const { status, body } = await call('POST /api/list', { films });
      assert.equal(status, 400);
      assert.match(body.message, message);
    }
    assert.deepEqual((await call('GET /api/list')).body, before);
  });
});
