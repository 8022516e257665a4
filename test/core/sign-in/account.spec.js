import { startApp, startPlugin } from '../../support/aurelia1-app.js';
import { expireToken } from '../../support/clock.js';
import { fakeBackend, never, offline, reply } from '../../support/fake-backend.js';
import { jwt } from '../../support/jwt.js';
import { renewing, rotatingApi } from '../../support/rotating-api.js';
import { failure, until } from '../../support/waiting.js';

describe('the account', () => {
  let backend;
  let api;

  beforeEach(() => {
    backend = fakeBackend();
    api = rotatingApi(backend);
  });

  async function signedIn(options) {
    const app = await startApp(options);
    await app.auth.login('a', 'b');
    app.events.length = 0;
    return app;
  }

  it('is updated by a PUT to profileUrl', async () => {
    backend.on('PUT /auth/me', ({ json }) => json);
    expect(await (await signedIn()).auth.updateMe({ displayName: 'New' })).toEqual({ displayName: 'New' });
    expect(backend.last('PUT /auth/me').headers.authorization).toBe(`Bearer ${api.access}`);
  });

  for (const [options, route, text] of [
    [{}, 'GET /auth/unlink/a%2Fb%3F', ''],
    [{ unlinkUrl: '/unlink', unlinkMethod: 'DELETE' }, 'DELETE /unlink/a%2Fb%3F', ''],
    [{ unlinkMethod: 'post' }, 'POST /auth/unlink/', '"a/b?"'],
  ]) {
    it(`is unlinked by ${route}`, async () => {
      backend.on(route, { left: [] });
      const app = await signedIn(options);
      await app.auth.unlink('a/b?');
      expect([backend.last(route).text, app.events]).toEqual([text, [['auth:unlink', { left: [] }]]]);
    });
  }

  it('does not hand over a profile that arrives after logout', async () => {
    const { auth } = await signedIn();
    const waiting = backend.hold('GET /auth/me');
    const profile = failure(auth.getMe());
    await until(() => waiting.length);
    await auth.logout();
    waiting[0]({ name: 'earlier user' });
    expect((await profile).code).toBe('aborted');
  });

  it('keeps the refresh token when setToken is given the present token', async () => {
    const { auth } = await signedIn(renewing);
    auth.setToken(api.access);
    expect(await auth.updateToken()).toBe(api.access);
  });

  it("keeps a call going when setToken is given the same user's next token", async () => {
    const app = await signedIn();
    backend.on('GET /auth/me', () => (app.auth.setToken(jwt()), { name: 'kept' }));
    expect([await app.auth.getMe(), app.published('auth:change')]).toEqual([
      { name: 'kept' },
      [{ authenticated: true, reason: 'setToken' }],
    ]);
  });

  describe('in a cookie session', () => {
    const options = { session: 'cookie', logoutUrl: '/auth/logout' };
    beforeEach(() => backend.on('GET /auth/me', { id: 1 }));

    it('is logged out of once when an interceptor answers every 401 with a logout', async () => {
      const logouts = [];
      backend.on('POST /auth/logout', () => reply(logouts.length < 20 ? 401 : 204));
      const app = await startApp(options, {
        client: (config) =>
          config.withInterceptor({
            response: (response) => (response.status === 401 && logouts.push(app.auth.logout()), response),
          }),
      });
      await app.auth.logout();
      await Promise.all(logouts);
      expect(backend.asked('POST /auth/logout').length).toBe(1);
    });

    for (const [what, serverLogsOut] of [
      ['was carried out', true],
      ['did not happen', false],
    ]) {
      it(`${serverLogsOut ? 'accepts a new login' : 'stays signed out'} at the next load, after an unreadable logout that ${what}`, async () => {
        backend.on('POST /auth/logout', () => (serverLogsOut && backend.on('GET /auth/me', reply(401)), offline()));
        const first = await startApp(options);
        const user = first.auth.claims;
        await first.auth.logout();
        first.stop();
        backend.on('GET /auth/me', user);
        expect((await startApp(options)).auth.authenticated).toBe(serverLogsOut);
      });
    }
  });

  it('tells logoutUrl which session to end', async () => {
    backend.on('POST /auth/logout', reply(204));
    const app = await signedIn({ logoutUrl: '/auth/logout' });
    await app.auth.logout();
    const { headers, json } = backend.last('POST /auth/logout');
    expect([headers.authorization, json.refresh_token]).toEqual([`Bearer ${api.access}`, 'refresh-1']);
    expect(app.events).toEqual([
      ['auth:change', { authenticated: false, reason: 'logout' }],
      ['auth:logout', undefined],
    ]);
  });

  it('leaves an expired token off the logout, which the refresh token alone then names', async () => {
    const { auth } = await startPlugin({ ...renewing, logoutUrl: '/auth/logout' });
    await auth.login('a', 'b');
    expireToken(auth);
    await auth.logout();
    const { headers, json } = backend.last('POST /auth/logout');
    expect([headers.authorization, json.refresh_token]).toEqual([undefined, 'refresh-1']);
  });

  for (const [what, answer, errors] of [
    ['fails', reply(500), ['http']],
    ['is out of reach', offline, ['network']],
    ['never answers', never, []],
    ['knows no such session', reply(401), []],
  ]) {
    it(`is logged out of at once when logoutUrl ${what}`, async () => {
      // A call that is left open would time out, and be logged, during a later spec.
      let release;
      const released = new Promise((resolve) => (release = resolve));
      backend.on('DELETE /auth/logout', answer === never ? () => released : answer);
      const app = await signedIn({ ...renewing, logoutUrl: '/auth/logout', logoutMethod: 'delete' });
      const logout = app.auth.logout();
      expect([app.auth.authenticated, localStorage.length]).toEqual([false, 0]);
      await logout;
      expect([app.published('auth:error').map(({ code }) => code), api.refreshes()]).toEqual([errors, 0]);
      release({});
    });
  }

  it('stays on the page when logout is handed an event', async () => {
    const app = await signedIn();
    await app.router.navigate('about');
    await app.auth.logout(new Event('click'));
    expect([app.auth.authenticated, location.hash]).toEqual([false, '#/about']);
  });

  it('is renewed where the browser refuses Web Locks', async () => {
    spyOn(navigator.locks, 'request').and.rejectWith(new DOMException('denied', 'SecurityError'));
    const { auth } = await signedIn(renewing);
    expect([await auth.updateToken(), api.refreshes()]).toEqual([api.access, 1]);
  });

  for (const [what, leave] of Object.entries({
    logout: (auth) => auth.logout(),
    'another login': (auth) => auth.login('c', 'd'),
  })) {
    it(`does not come back when another tab stores its renewal just after ${what}`, async () => {
      const { auth } = await signedIn(renewing);
      const renewed = JSON.stringify({
        ...JSON.parse(localStorage.aurelia_token_session),
        serial: 1,
        accessToken: 'late',
      });
      await leave(auth);
      Object.assign(localStorage, { aurelia_token_session: renewed, aurelia_token: 'late' });
      expect([auth.isAuthenticated(), localStorage.length]).toEqual([false, 0]);
    });
  }

  it('has no token to renew or hand out when signed out', async () => {
    const { auth } = await startPlugin(renewing);
    expect([
      await auth.getFreshToken(),
      (await failure(auth.updateToken())).code,
      await auth.handleAuthentication(),
    ]).toEqual([null, 'session_expired', null]);
  });
});
