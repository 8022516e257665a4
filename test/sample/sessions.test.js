import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { decodeJwt } from 'jose';
import { ADMIN, DONOR, startServer } from './support/server.js';

describe("the sample's sessions", () => {
  let server;
  before(async () => {
    server = await startServer({ ACCESS_TOKEN_SECONDS: '600' });
  });
  after(() => server.stop());

  const me = (token) => server.call('GET /auth/me', { token });
  const skipAhead = (t, seconds) => {
    const then = Date.now() + seconds * 1000;
    t.mock.timers.enable({ apis: ['Date'], now: then });
  };

  it('signs up, and gives no role that the form asks for', async () => {
    const form = {
      displayName: ' Zoë 山田 ',
      email: 'Test@Example.test',
      password: 'caf\u00e9 au lait',
      roles: ['admin'],
    };
    assert.equal((await server.call('POST /auth/signup', { body: form })).status, 201);
    const { access_token } = await server.login({ email: 'test@example.test', password: 'cafe\u0301 au lait' });
    const { id, ...profile } = (await me(access_token)).body;
    assert.deepEqual(profile, {
      displayName: 'Zoë 山田',
      email: 'test@example.test',
      emailVerified: false,
      hasPassword: true,
      roles: [],
      links: [],
    });
    assert.equal(decodeJwt(access_token).sub, String(id));
  });

  it('puts the name, the roles and the lifetime in the token', async () => {
    const reply = await server.login(ADMIN);
    const { name, roles, exp, iat } = decodeJwt(reply.access_token);
    assert.deepEqual([name, roles, exp - iat, reply.expires_in], ['Demo Admin', ['admin'], 600, 600]);
  });

  it('has a changed name in the next token', async () => {
    const user = await server.signup();
    await server.call('PUT /auth/me', { token: user.access_token, body: { displayName: 'Renamed' } });
    assert.equal(decodeJwt((await server.refresh(user.refresh_token)).body.access_token).name, 'Renamed');
  });

  it('refuses a token whose claims were changed', async () => {
    const { access_token } = await server.login(DONOR);
    const claims = Buffer.from(JSON.stringify({ ...decodeJwt(access_token), roles: ['admin'] })).toString('base64url');
    assert.equal((await me(access_token.split('.').with(1, claims).join('.'))).status, 401);
  });

  it('refuses an expired access token, and renews it', async (t) => {
    const first = await server.login(DONOR);
    skipAhead(t, 601);
    assert.equal((await me(first.access_token)).status, 401);
    const { body: second } = await server.refresh(first.refresh_token);
    assert.notEqual(second.refresh_token, first.refresh_token);
    assert.equal((await me(second.access_token)).status, 200);
  });

  it('renews no more after 30 days', async (t) => {
    const { refresh_token } = await server.login(DONOR);
    skipAhead(t, 30 * 86_400 + 1);
    assert.equal((await server.refresh(refresh_token)).status, 401);
  });

  it('ends the session, and only that one, when a refresh token comes twice', async () => {
    const [first, elsewhere] = [await server.login(DONOR), await server.login(DONOR)];
    const { body: second } = await server.refresh(first.refresh_token);
    const again = await server.refresh(first.refresh_token);
    assert.equal(again.status, 401);
    assert.match(again.body.message, /used before/);
    assert.equal((await server.refresh(second.refresh_token)).status, 401);
    assert.equal((await me(second.access_token)).status, 401);
    assert.equal((await me(elsewhere.access_token)).status, 200);
  });

  it('lets one of several refreshes at once through', async () => {
    const { refresh_token } = await server.login(DONOR);
    const replies = await Promise.all([1, 2, 3, 4].map(() => server.refresh(refresh_token)));
    assert.deepEqual(replies.map(({ status }) => status).sort(), [200, 401, 401, 401]);
  });

  it('revokes at logout by the refresh token, though the access token has expired', async (t) => {
    const { access_token, refresh_token } = await server.login(DONOR);
    skipAhead(t, 601);
    assert.equal(
      (await server.call('POST /auth/logout', { token: access_token, body: { refresh_token } })).status,
      204,
    );
    assert.equal((await server.refresh(refresh_token)).status, 401);
  });

  it('revokes at logout by the access token alone, on both APIs', async () => {
    const { access_token: token, refresh_token } = await server.login(DONOR);
    await server.call('POST /auth/logout', { token });
    assert.equal((await server.call('GET /report', { site: 'reports', token })).status, 401);
    assert.equal((await server.refresh(refresh_token)).status, 401);
  });

  it('throttles an account after five wrong passwords, and no other', async () => {
    const { email, password } = await server.signup();
    const attempt = (body) => server.call('POST /auth/login', { body });
    const guesses = await Promise.all([1, 2, 3, 4, 5].map(() => attempt({ email, password: 'guess' })));
    assert.deepEqual(
      guesses.map(({ status }) => status),
      [401, 401, 401, 401, 401],
    );
    const throttled = await attempt({ email: ` ${email.toUpperCase()}`, password });
    assert.equal(throttled.status, 429);
    assert.ok(Number(throttled.headers.get('retry-after')) > 0);
    assert.equal((await attempt(DONOR)).status, 200);
  });

  it('stores neither passwords nor refresh tokens as they are', async () => {
    const { email, password, refresh_token } = await server.signup();
    const stored = fs.readFileSync(path.join(server.dataFolder, 'sample.sqlite'));
    assert.deepEqual(
      [email, password, refresh_token].map((text) => stored.includes(text)),
      [true, false, false],
    );
  });
});
