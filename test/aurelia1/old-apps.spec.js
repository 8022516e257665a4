import { logged, startApp, startPlugin } from '../support/aurelia1-app.js';
import { fakeBackend, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure } from '../support/waiting.js';

const warnings = () => logged.filter(([level]) => level === 'warn').map(([, text]) => text);

describe('an app written for aurelia-auth', () => {
  let backend;
  beforeEach(() => {
    backend = fakeBackend();
    backend.on('POST /auth/login', { token: 't1' });
    backend.on('POST /auth/signup', { token: 't2' });
  });

  it('may pass null for the last argument of login and signup', async () => {
    const { auth } = await startPlugin();
    expect([await auth.login('a', 'b', null), await auth.signup('n', 'a', 'b', null), logged]).toEqual([
      { token: 't1' },
      { token: 't2' },
      [],
    ]);
  });

  it("reads a failure's statusText", async () => {
    const { auth } = await startPlugin();
    backend.on('POST /auth/login', () => new Response('{}', { status: 401, statusText: 'Unauthorized' }));
    expect((await failure(auth.login('a', 'b'))).statusText).toBe('Unauthorized');
  });

  it('sets, reads and removes the token through auth.auth, with no request', async () => {
    const { auth } = await startPlugin({ logoutUrl: '/auth/logout' });
    const token = jwt({ name: 'first' });
    auth.auth.setToken({ access_token: token }, true);
    expect([auth.auth.getToken(), auth.auth.getPayload().name, auth.auth.isAuthenticated()]).toEqual([
      token,
      'first',
      true,
    ]);
    auth.auth.removeToken();
    expect([auth.auth.getToken(), auth.authenticated, localStorage.length, backend.requests]).toEqual([
      null,
      false,
      0,
      [],
    ]);
  });

  it('is told when the reply given to auth.auth.setToken has no token', async () => {
    const { auth } = await startPlugin();
    expect(() => auth.auth.setToken({ jwt: 't' })).toThrowMatching(({ code }) => code === 'token_missing');
  });

  for (const url of ['#/orders/7', `${location.origin}/#/orders/7`]) {
    it(`goes to the initialUrl ${url.replace(location.origin, 'ORIGIN')} after login`, async () => {
      const app = await startApp({}, { at: '#/login' });
      app.auth.auth.initialUrl = url;
      expect([app.auth.auth.initialUrl, app.auth.auth.getLoginRedirect()]).toEqual(['/orders/7', '/orders/7']);
      await app.auth.login('a', 'b');
      await app.shows('orders');
    });
  }

  it('sends forms through the shared client with their own type, and the rest as JSON', async () => {
    const { http } = await startPlugin();
    const form = new FormData();
    // Not a file, which WebKit can send, but not read back from a Request as the fake backend does.
    form.set('note', 'x');
    for (const body of [form, new URLSearchParams({ a: '1' }), '{}'])
      await http.fetch('/api/upload', { method: 'POST', body });
    const [multipart, ...others] = backend.requests;
    const [, boundary] = /^multipart\/form-data; ?boundary=(.+)/.exec(multipart.headers['content-type']);
    expect(multipart.text).toContain(boundary);
    expect(others.map(({ headers }) => headers['content-type'].split(';')[0])).toEqual([
      'application/x-www-form-urlencoded',
      'application/json',
    ]);
  });

  for (const [token, authToken, header] of [
    ['Bearer t1', 'Bearer', 'Bearer t1'],
    ['bearer t1', 'Bearer', 'bearer t1'],
    ['JWT t1', 'Bearer', 'JWT t1'],
    ['Bearert1', 'Bearer', 'Bearer Bearert1'],
  ]) {
    it(`sends the backend's token "${token}" as "${header}"`, async () => {
      const { auth, http } = await startPlugin({ authToken });
      backend.on('POST /auth/login', { token });
      await auth.login('a', 'b');
      await http.fetch('/api/data');
      expect(backend.last('GET /api/data').headers.authorization).toBe(header);
    });
  }
});

describe('an app written for aurelia-authentication', () => {
  let backend;
  beforeEach(() => {
    backend = fakeBackend();
  });

  it('signs in by setSession as login does, with the refresh token', async () => {
    const app = await startApp({}, { at: '#/orders/7' });
    const body = { access_token: 't1', refresh_token: 'r1', expires_in: 60 };
    expect(await app.auth.setSession(body, { remember: false })).toBe(body);
    await app.shows('orders');
    expect([app.auth.getRefreshToken(), app.published('auth:login'), localStorage.length]).toEqual(['r1', [body], 0]);
    expect(app.auth.getExpiresAt()).toBeCloseTo(Date.now() + 60_000, -4.5);
  });

  it('keeps its session when setSession is given a body with no token', async () => {
    const { auth } = await startPlugin();
    await auth.setSession({ token: 't1' });
    for (const body of [{ jwt: 't2' }, null, 't2'])
      expect((await failure(auth.setSession(body))).code).toBe('token_missing');
    expect([auth.getAccessToken(), auth.getRefreshToken()]).toEqual(['t1', null]);
  });

  it('updates the profile by profileMethod', async () => {
    const { auth } = await startPlugin({ profileMethod: 'patch' });
    backend.on('PATCH /auth/me', ({ json }) => reply(200, json));
    expect(await auth.updateMe({ name: 'new' })).toEqual({ name: 'new' });
  });

  it('is warned of each option that has no effect', async () => {
    await startPlugin({ refreshTokenName: 'rt', storageKey: 'key', providers: { acme: { logoutEndpoint: '/out' } } });
    expect(warnings()).toEqual(
      jasmine.arrayWithExactContents(
        ['refreshTokenName', 'storageKey', 'logoutEndpoint'].map(jasmine.stringContaining),
      ),
    );
  });

  it("has a provider's oauthType taken as its type, and Auth0 Lock refused", async () => {
    const { config } = await startPlugin({ providers: { acme: { oauthType: '1.0' } } });
    expect([config.current.providers.acme.type, warnings()]).toEqual(['1.0', [jasmine.stringContaining('oauthType')]]);
    expect(() => config.configure({ providers: { auth0: { oauthType: 'auth0-lock' } } })).toThrowError(/auth0\(\)/);
  });

  it('is warned of arguments that are ignored', async () => {
    const { auth } = await startPlugin();
    backend.on('POST /auth/login', { token: 't1' });
    await auth.login('a', 'b', {}, '#/elsewhere');
    await auth.logout('#/', 'query');
    expect(warnings()).toEqual(['login ignores', 'logout ignores'].map(jasmine.stringContaining));
  });
});
