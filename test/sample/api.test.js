import assert from 'node:assert/strict';
import fs from 'node:fs';
import http from 'node:http';
import { after, before, describe, it } from 'node:test';
import { ADMIN, DONOR, startServer } from './support/server.js';

const fixture = (name) => JSON.parse(fs.readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));

describe("the sample's API", () => {
  let server;
  const tokens = {};
  before(async () => {
    server = await startServer({ ACCESS_TOKEN_SECONDS: '3600' });
    tokens.donor = (await server.login(DONOR)).access_token;
    tokens.admin = (await server.login(ADMIN)).access_token;
  });
  after(() => server.stop());

  for (const { name, route, as, status, fields, message, ...request } of fixture('refusals')) {
    it(`refuses ${name}`, async () => {
      const reply = await server.call(route, { token: tokens[as], ...request });
      assert.equal(reply.status, status);
      if (fields) assert.deepEqual(Object.keys(reply.body.fields).sort(), fields.toSorted());
      else assert.equal(reply.body.message, message);
    });
  }

  it('says in the message what is wrong with each field', async () => {
    const body = { displayName: 'Test', email: 'nope', password: 'short' };
    assert.equal(
      (await server.call('POST /auth/signup', { body })).body.message,
      'Enter an email such as name@example.com. Use a password of at least 8 characters.',
    );
  });

  it('refuses a body that is too large', async () => {
    assert.equal((await server.call('POST /auth/login', { body: { email: 'x'.repeat(20_000) } })).status, 413);
  });

  it('adds donations up in the report of the second API', async () => {
    const { donations, totalCents, standings } = fixture('donations');
    const { body: candidates } = await server.call('GET /api/candidates');
    for (const { as, candidate, cents } of donations) {
      const body = { candidateId: candidates.find(({ name }) => name === candidate).id, cents };
      assert.equal((await server.call('POST /api/donations', { token: tokens[as], body })).status, 201);
    }
    const { body: report } = await server.call('GET /report', { site: 'reports', token: tokens.donor });
    assert.deepEqual([report.totalCents, report.count], [totalCents, donations.length]);
    assert.deepEqual(
      report.standings.map(({ name, cents, count }) => [name, cents, count]),
      standings,
    );
    assert.deepEqual([report.latest[0].donor, report.latest[0].candidate], ['Demo Admin', 'Goldfinch']);
  });

  it("keeps an admin's candidate as it was typed", async () => {
    const body = { name: `Wren'); DROP TABLE 鳥`, slogan: '<b>Small & loud</b>' };
    const { body: added } = await server.call('POST /api/candidates', { token: tokens.admin, body });
    assert.deepEqual((await server.call('GET /api/candidates')).body.at(-1), { id: added.id, ...body });
  });

  it('lets the app, and no other origin, read the second API, its refusals too', async () => {
    const allowedFor = async (origin) =>
      (await server.call('GET /report', { site: 'reports', headers: { origin } })).headers.get(
        'access-control-allow-origin',
      );
    assert.equal(await allowedFor(server.origins.donations), server.origins.donations);
    assert.equal(await allowedFor(server.origins.watchlist), null);
  });

  it('sends a visit to 127.0.0.1 on to localhost', async () => {
    const url = `${server.origins.donations}/report?x=1`;
    const response = await new Promise((resolve) => http.get(url.replace('localhost', '127.0.0.1'), resolve));
    response.resume();
    assert.deepEqual([response.statusCode, response.headers.location], [307, url]);
  });

  it('gives both apps a policy with nothing unsafe in it', async () => {
    for (const site of ['donations', 'watchlist']) {
      const policy = (await server.call('GET /config.json', { site })).headers.get('content-security-policy');
      assert.match(policy, /script-src 'self';/);
      assert.doesNotMatch(policy, /unsafe/);
    }
  });
});
