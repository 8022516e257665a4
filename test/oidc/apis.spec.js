import { offline, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure, until } from '../support/waiting.js';
import { claimsIn, fakeProvider } from './fake-provider.js';

describe('apis', () => {
  const ORDERS = 'https://api.test/orders';
  const apis = {
    [ORDERS]: { resource: 'urn:orders', scope: 'read' },
    [`${ORDERS}/archive/`]: { resource: 'urn:archive', scope: ['read', 'write'] },
    'https://mirror.test': { resource: 'urn:orders', scope: 'read' },
    '/reports': { audience: 'urn:reports', scope: 'sums' },
    'https://plain.test/v1': {},
  };
  let op;

  beforeEach(() => {
    op = fakeProvider();
    op.backend.on('GET /orders', {});
    spyOn(Date, 'now').and.callThrough();
  });

  /** Stops the date, this far ahead, with no timer firing. */
  const skip = (ms) => Date.now.and.returnValue(Date.now() + ms);

  /** The audience of the token that a request to this address goes out with. */
  async function audienceAt({ http }, url) {
    await http.fetch(url);
    const { authorization } = op.backend.requests.at(-1).headers;
    return authorization && claimsIn(authorization).aud;
  }

  it('matches whole path segments, the longest first, and trusts nothing else on the origin', async () => {
    const app = await op.signedIn({ apis });
    for (const [url, audience] of [
      [ORDERS, 'urn:orders'],
      [`${ORDERS}?page=2`, 'urn:orders'],
      [`${ORDERS}/7#top`, 'urn:orders'],
      [`${ORDERS}/archives`, 'urn:orders'],
      [`${ORDERS}/archive`, 'urn:archive'],
      ['https://MIRROR.test:443/any', 'urn:orders'],
      ['/reports/2026', 'urn:reports'],
      ['/reportsheet', 'own'],
      ['https://plain.test/v1/me', 'own'],
      ['https://plain.test/v2', undefined],
      [`${ORDERS}-old`, undefined],
      [`${ORDERS}/../admin`, undefined],
      [`https://api.test/?${ORDERS}/`, undefined],
      ['https://mirror.test.example/', undefined],
      ['http://mirror.test/', undefined],
    ]) {
      expect(await audienceAt(app, url))
        .withContext(url)
        .toBe(audience);
    }
    expect(op.refreshes.map(({ resource, audience, scope }) => [resource ?? audience, scope])).toEqual([
      ['urn:orders', 'read'],
      ['urn:archive', 'read write'],
      ['urn:reports', 'sums'],
    ]);
  });

  it("asks for consent at the sign-in, and names only the session's scope at the exchange", async () => {
    await op.signedIn({ apis: { ...apis, 'https://graph.test': { scope: 'https://graph.test/.default' } } });
    expect(op.visits[0].get('scope')).toBe('openid profile email read write');
    expect(op.visits[0].getAll('resource')).toEqual(['urn:orders', 'urn:archive']);
    expect(op.visits[0].has('audience')).toBe(false);
    expect([op.exchange.scope, op.exchange.resource]).toEqual(['openid profile email', undefined]);
  });

  it("asks for no API's scope beside the session's own .default", async () => {
    const { auth } = await op.signedIn({ scope: 'api://own/.default', apis: { [ORDERS]: { scope: 'read' } } });
    expect(op.visits[0].get('scope')).toBe('openid api://own/.default');
    expect(claimsIn(await auth.getFreshToken(ORDERS)).scope).toBe('read');
  });

  it('gives the token to getFreshToken, which refuses an address that is not listed', async () => {
    const { auth } = await op.start({ apis });
    expect(await auth.getFreshToken(ORDERS)).toBeNull();
    await auth.authenticate('corp', true);
    expect(claimsIn(await auth.getFreshToken(`${ORDERS}/7`)).aud).toBe('urn:orders');
    expect((await failure(auth.getFreshToken('https://api.test/'))).code).toBe('config');
  });

  for (const storage of ['localStorage', 'memory']) {
    it(`shares each token between tabs, and counts no fetch as a renewal, with ${storage}`, async () => {
      const tabs = [await op.start({ apis }, { storage }), await op.signedIn({ apis }, { storage })];
      await until(() => tabs[0].auth.isAuthenticated());
      const own = tabs[0].auth.getAccessToken();
      const wanted = tabs.flatMap(({ auth }) => [ORDERS, '/reports'].map((url) => auth.getFreshToken(url)));
      expect(new Set(await Promise.all(wanted)).size).toBe(2);
      expect([op.refreshes.length, op.spentTwice]).toEqual([2, []]);
      expect(tabs.map(({ auth }) => auth.getAccessToken())).toEqual([own, own]);
      expect(tabs.flatMap((tab) => tab.published('auth:refresh'))).toEqual([]);
    });
  }

  it('carries out a renewal that had to wait for a fetch, with the rotated refresh token', async () => {
    const app = await op.signedIn({ apis });
    const own = app.auth.getAccessToken();
    const usual = op.answer;
    let release;
    op.answer = (_form, issue) => new Promise((later) => (release = later)).then(issue);
    const fetching = app.auth.getFreshToken(ORDERS);
    await until(() => release);
    const renewing = app.auth.updateToken();
    op.answer = usual;
    release();
    const [token, renewed] = [await fetching, await renewing];
    expect(renewed).not.toBe(own);
    expect([claimsIn(renewed).aud, op.spentTwice, app.published('auth:refresh').length]).toEqual(['own', [], 1]);
    expect(await app.auth.getFreshToken(ORDERS)).toBe(token);
  });

  const spoilt = (fields) => (_form, issue) => ({ ...issue(), ...fields() });
  for (const [name, answer] of Object.entries({
    "Auth0's default token": spoilt(() => ({ access_token: jwt({ aud: ['own', 'userinfo'] }) })),
    'no access token': spoilt(() => ({ access_token: undefined })),
    'an ID token that fails its checks': spoilt(() => ({ id_token: jwt({ iss: 'other' }) })),
    'a refusal': () => reply(400, { error: 'invalid_grant' }),
    'no network': offline,
  })) {
    it(`sends no request, and keeps the session renewable, after ${name}`, async () => {
      const app = await op.signedIn({ apis });
      const usual = op.answer;
      op.answer = answer;
      const error = await failure(app.http.fetch('/reports'));
      expect([error.code, error.message]).toEqual(['provider_error', jasmine.stringContaining('/reports')]);
      expect([op.backend.asked('GET /reports'), app.published('auth:error')]).toEqual([[], [error]]);
      op.answer = usual;
      await app.auth.updateToken();
      expect([op.spentTwice, await audienceAt(app, '/reports')]).toEqual([[], 'urn:reports']);
    });
  }

  it('backs off from an API whose token keeps being refused', async () => {
    const { auth } = await op.signedIn({ apis });
    op.answer = () => reply(400, { error: 'invalid_scope' });
    skip(0);
    for (let call = 0; call < 5; call += 1) await failure(auth.getFreshToken(ORDERS));
    expect(op.refreshes.length).toBe(2);
    skip(1001);
    expect((await failure(auth.getFreshToken(ORDERS))).error).toBe('invalid_scope');
    expect(op.refreshes.length).toBe(3);
  });

  it('holds every API, the renewal and other tabs to a Retry-After', async () => {
    const [first, second] = [await op.signedIn({ apis }), await op.start({ apis })];
    op.answer = () => reply(429, {}, { 'retry-after': '60' });
    await failure(first.auth.getFreshToken(ORDERS));
    for (const { auth } of [first, second]) {
      await failure(auth.getFreshToken('/reports'));
      await failure(auth.updateToken());
    }
    expect([op.refreshes.length, first.auth.authenticated]).toEqual([1, true]);
  });

  it('fetches a token anew ahead of its expiry, and uses the old one for as long as that fails', async () => {
    const { auth } = await op.signedIn({ apis });
    const token = await auth.getFreshToken(ORDERS);
    const usual = op.answer;
    skip(570_000);
    op.answer = offline;
    expect(await auth.getFreshToken(ORDERS)).toBe(token);
    op.answer = usual;
    expect(await auth.getFreshToken(ORDERS)).not.toBe(token);
  });

  it('refuses an API that the sign-in did not ask for, without spending the refresh token', async () => {
    (await op.signedIn({ apis: { [ORDERS]: apis[ORDERS] } })).stop();
    const { auth } = await op.start({ apis });
    expect((await failure(auth.getFreshToken(`${ORDERS}/archive`))).message).toContain('Sign in again');
    expect([op.refreshes, auth.authenticated]).toEqual([[], true]);
  });

  it('still knows what was asked for after a tab of release 0.1.0 has renewed the session', async () => {
    (await op.signedIn({ apis, params: { resource: 'urn:own' } })).stop();
    const record = JSON.parse(localStorage.aurelia_token_session);
    localStorage.aurelia_token_session = JSON.stringify({ ...record, serial: 1, extras: undefined });
    const { auth } = await op.start({ apis });
    expect(claimsIn(await auth.getFreshToken(ORDERS)).aud).toBe('urn:orders');
    expect(claimsIn(await auth.updateToken()).aud).toBe('urn:own');
  });

  it("keeps a password session's token from an API, and lets a second provider serve the same one", async () => {
    op.backend.on('POST /auth/login', { token: 'password' });
    const app = await op.start({ apis }, { providers: { other: op.provider({ apis }) } });
    await app.auth.login('a', 'b');
    expect((await failure(app.http.fetch('/reports'))).code).toBe('provider_error');
    for (const name of ['corp', 'other']) {
      await app.auth.authenticate(name, true);
      expect(await audienceAt(app, ORDERS)).toBe('urn:orders');
    }
  });

  it("answers a 401 with one new token for that API, and leaves the session's alone", async () => {
    const app = await op.signedIn({ apis }, { logoutOnInvalidToken: true });
    const revoked = await app.auth.getFreshToken(ORDERS);
    op.backend.on('POST /orders', ({ headers, text }) =>
      headers.authorization.endsWith(revoked) ? reply(401) : reply(200, text),
    );
    const post = () => app.http.fetch(ORDERS, { method: 'POST', body: '[1]' }).then((response) => response.text());
    expect(await Promise.all([post(), post()])).toEqual(['[1]', '[1]']);
    expect(op.refreshes.map(({ resource }) => resource)).toEqual(['urn:orders', 'urn:orders']);
  });

  it('stops fetching tokens for an API that refuses them all, and keeps the session', async () => {
    const app = await op.signedIn({ apis }, { logoutOnInvalidToken: true });
    op.backend.on('GET /orders', reply(401));
    for (let call = 0; call < 4; call += 1) expect((await app.http.fetch(ORDERS)).status).toBe(401);
    expect([op.refreshes.length, app.auth.authenticated]).toEqual([2, true]);
  });

  it('drops a token that arrives after the logout, and leaves nothing stored', async () => {
    const app = await op.signedIn({ apis });
    await app.auth.getFreshToken('/reports');
    let release;
    op.answer = (_form, issue) => new Promise((later) => (release = later)).then(issue);
    const token = app.auth.getFreshToken(ORDERS);
    await until(() => release);
    await app.auth.logout(true);
    release();
    expect([await token, { ...localStorage }, app.published('auth:error')]).toEqual([null, {}, []]);
  });
});
