// One user's session never passes to another, on both Aurelia versions. test/model/ mixes the features at random.
import { fakeBackend, never, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure, sleep, until } from '../support/waiting.js';

const routesWith = (onLeave) => [
  { path: '', name: 'home' },
  { path: 'login', name: 'login' },
  { path: 'about', name: 'about' },
  { path: 'orders', name: 'orders', auth: true, onLeave },
];
const COOKIE = { session: 'cookie', logoutUrl: '/auth/logout' };

export function describeWhoseSession(version, startApp) {
  let backend;
  const start = (options, at = '/#/orders', onLeave = undefined) =>
    startApp(options, { routes: routesWith(onLeave), at });
  const heading = (app) => app.host.querySelector('h1');

  /** Whether the page is loaded afresh when a cookie session's profile changes from one to the other. */
  async function changesHands(first, second, options = {}) {
    backend.on('GET /auth/me', first);
    const app = await start({ ...COOKIE, ...options });
    await app.shows('orders');
    const [page, changes] = [heading(app), app.published('auth:change').length];
    backend.on('GET /auth/me', second);
    await app.auth.getMe();
    const isNewSession = app.published('auth:change').length > changes;
    if (isNewSession) await until(() => !page.isConnected);
    await app.shows('orders');
    expect([app.auth.authenticated, app.auth.claims, page.isConnected]).toEqual([true, second, !isNewSession]);
    return { isNewSession, app };
  }

  describe(`${version}, whose session:`, () => {
    beforeEach(() => {
      backend = fakeBackend();
    });

    for (const [first, second, isAnother] of [
      [{ _id: 'a' }, { _id: 'b' }, true],
      [{ email: 'a@x' }, { email: 'b@x' }, true],
      [{ data: { user: { uid: 1 } } }, { data: { user: { uid: 2 } } }, true],
      [{ id: 0 }, { id: 1 }, true],
      [{ id: {}, email: 'a@x' }, { id: {}, email: 'b@x' }, true],
      [{ id: '', email: 'a@x' }, { id: '', email: 'b@x' }, true],
      [{ id: null, username: 'a' }, { id: null, username: 'b' }, true],
      [{ id: 2 ** 60, email: 'a@x' }, { id: 2 ** 60, email: 'b@x' }, true],
      [{ id: 7 }, { id: '7' }, false],
      [{ id: 7, email: 'a@x' }, { id: 7, email: 'b@x' }, false],
      [{ id: 'visit-1', user: { id: 7 } }, { id: 'visit-2', user: { id: 7 } }, false],
      [{ id: 7, name: 'Ada' }, { name: 'Ada' }, false],
    ]) {
      it(`${JSON.stringify(second)} is ${isAnother ? 'another user than' : 'still'} ${JSON.stringify(first)}`, async () => {
        expect((await changesHands(first, second)).isNewSession).toBe(isAnother);
      });
    }

    for (const userIdProp of ['staff.number', (user) => user.staff.number]) {
      it(`userIdProp names the id, as a ${typeof userIdProp}`, async () => {
        const users = [1, 2].map((number) => ({ id: 'shop', staff: { number } }));
        expect((await changesHands(...users, { userIdProp })).isNewSession).toBeTrue();
      });
    }

    it('a userIdProp that throws is reported once, without its text, and signs nobody out', async () => {
      const userIdProp = () => {
        throw new Error('a-secret');
      };
      const { app } = await changesHands({ id: 1 }, { id: 1, name: 'Ada' }, { userIdProp });
      const lines = app.logged.filter(([, text]) => /userIdProp|a-secret/.test(text));
      expect(lines).toEqual([['error', jasmine.stringMatching(/^AuthError \[config]: The option userIdProp threw/)]]);
      expect(lines.join()).not.toContain('a-secret');
    });

    it("a session's own refresh token vouches for a user whose address has changed", async () => {
      backend.on('POST /auth/login', { token: jwt({ sub: undefined, email: 'a@x' }), refresh_token: 'r' });
      backend.on('POST /auth/refresh', { token: jwt({ sub: undefined, email: 'b@x' }) });
      const app = await start({ refreshTokenUrl: '/auth/refresh' }, '/#/');
      await app.auth.login('a', 'b');
      await app.auth.updateToken();
      expect([app.auth.getRefreshToken(), app.published('auth:change').length]).toEqual(['r', 1]);
    });

    it("so it does where `id` is each token's own", async () => {
      backend.on('POST /auth/login', { token: jwt({ sub: undefined, id: 't1' }), refresh_token: 'r' });
      backend.on('POST /auth/refresh', { token: jwt({ sub: undefined, id: 't2' }) });
      const app = await start({ refreshTokenUrl: '/auth/refresh' }, '/#/');
      await app.auth.login('a', 'b');
      await app.auth.updateToken();
      expect([app.auth.getRefreshToken(), app.published('auth:change').length]).toEqual(['r', 1]);
    });

    it('setToken vouches for no user of another address', async () => {
      localStorage.setItem('aurelia_token', jwt({ sub: undefined, email: 'a@x' }));
      const app = await start({});
      await app.shows('orders');
      const page = heading(app);
      app.auth.setToken(jwt({ sub: undefined, email: 'b@x' }), true);
      await until(() => !page.isConnected);
      expect(app.auth.user.email).toBe('b@x');
    });

    it("a cookie session ends if a new login's profile fails, since the cookie may be another's", async () => {
      backend.on('GET /auth/me', { id: 1 });
      const app = await start(COOKIE);
      await app.shows('orders');
      backend.on('POST /auth/login', {});
      backend.on('GET /auth/me', reply(500));
      expect((await failure(app.auth.login('bob', 'b'))).status).toBe(500);
      await app.shows('login');
    });

    it('it changes hands if that login is cancelled, and has replaced the cookie', async () => {
      backend.on('GET /auth/me', { id: 1 });
      const app = await start(COOKIE);
      await app.shows('orders');
      const cancel = new AbortController();
      backend.on('POST /auth/login', {});
      backend.on('GET /auth/me', () => (cancel.signal.aborted ? { id: 2 } : (cancel.abort(), never())));
      expect((await failure(app.auth.login('bob', 'b', { signal: cancel.signal }))).code).toBe('aborted');
      await until(() => app.auth.user?.id === 2);
    });

    for (const [username, stays] of [
      ['ada-king', true],
      ['bob', false],
    ]) {
      it(`a cookie session ${stays ? 'goes on under the name that its user has chosen' : 'changes hands under any other'}`, async () => {
        backend.on('GET /auth/me', { username: 'ada' });
        const app = await start(COOKIE);
        await app.shows('orders');
        const changes = app.published('auth:change').length;
        backend.on('PUT /auth/me', {});
        backend.on('GET /auth/me', { username });
        await app.auth.updateMe({ username: 'Ada-King' });
        expect([app.auth.user.username, app.published('auth:change').length === changes]).toEqual([username, stays]);
      });
    }

    for (const [what, onLeave] of [
      ['refuses to be left', () => false],
      ['never says whether it may be left', never],
    ]) {
      it(`a gated page that ${what} is gone after a logout`, async () => {
        localStorage.setItem('aurelia_token', jwt());
        const app = await start({}, '/#/orders', onLeave);
        await app.shows('orders');
        const page = heading(app);
        void app.auth.logout();
        expect(page.checkVisibility()).toBeFalse();
        await app.shows('home');
        expect(heading(app).checkVisibility()).toBeTrue();
      });
    }

    it('a page that refuses to be left is loaded afresh for another user, and may then refuse again', async () => {
      localStorage.setItem('aurelia_token', jwt({ sub: 'ada' }));
      const onLeave = jasmine.createSpy().and.returnValue(false);
      const app = await start({}, '/#/orders', onLeave);
      await app.shows('orders');
      const page = heading(app);
      await app.auth.setSession({ token: jwt({ sub: 'bob' }) }, { redirect: true });
      await until(() => !page.isConnected && heading(app)?.checkVisibility());
      await app.shows('orders');
      await app.go('/about');
      expect([app.page(), onLeave.calls.count()]).toEqual(['orders', 1]);
    });

    it("an open page is loaded afresh for the user after a logout, but not for that user's return", async () => {
      localStorage.setItem('aurelia_token', jwt({ sub: 'ada' }));
      const app = await start({}, '/#/about');
      await app.shows('about');
      const page = heading(app);
      async function comesBack(sub) {
        await app.auth.logout(true);
        await app.auth.setSession({ token: jwt({ sub }) }, { redirect: true });
      }
      await comesBack('ada');
      await sleep(50);
      expect(page.isConnected).toBeTrue();
      await comesBack('bob');
      await until(() => !page.isConnected);
    });

    it('a parent route that a logout has not left is loaded afresh for the next user', async () => {
      localStorage.setItem('aurelia_token', jwt({ sub: 'ada' }));
      const children = ['cart', 'films'].map((name) => ({ path: name, name }));
      const routes = [...routesWith(), { path: 'shop', name: 'shop', children }];
      const app = await startApp({}, { routes, at: '/#/shop/cart' });
      await app.shows('cart');
      const parent = heading(app).closest('router-view, au-viewport');
      await app.auth.logout('/shop/films');
      await app.shows('films');
      expect(parent.isConnected).toBeTrue();
      await app.auth.setSession({ token: jwt({ sub: 'bob' }) }, { redirect: true });
      await until(() => !parent.isConnected);
      await app.shows('films');
    });

    for (const [what, answer] of [
      ['is refused', () => reply(401)],
      ["brings another user's token", () => ({ token: jwt({ sub: 'bob' }) })],
    ]) {
      it(`a link by redirect does not leave, if the renewal that it waits for ${what}`, async () => {
        localStorage.setItem('aurelia_token', jwt({ sub: 'ada' }));
        const renewals = backend.hold('POST /auth/refresh');
        const google = { clientId: 'x', flow: 'redirect', authorizationEndpoint: `${location.origin}/provider` };
        const app = await start({ refreshWith: 'cookie', refreshTokenUrl: '/auth/refresh', providers: { google } });
        app.auth.updateToken().catch(() => undefined);
        await until(() => renewals.length);
        const linking = failure(app.auth.authenticate('google'));
        await sleep(20);
        renewals[0](answer());
        expect((await linking).code).toBe('aborted');
      });
    }

    it("a login waits for the cookie's logout, whose late reply would drop the new cookie", async () => {
      backend.on('GET /auth/me', { id: 'ada' });
      const logouts = backend.hold('POST /auth/logout');
      backend.on('POST /auth/login', () => (backend.on('GET /auth/me', { id: 'bob' }), {}));
      const app = await start(COOKIE);
      await app.shows('orders');
      void app.auth.logout();
      const login = app.auth.login('bob', 'secret');
      await until(() => logouts.length);
      await sleep(50);
      expect(backend.asked('POST /auth/login')).toEqual([]);
      backend.on('GET /auth/me', reply(401));
      logouts[0]({});
      await login;
      expect([app.auth.user, app.published('auth:error')]).toEqual([{ id: 'bob' }, []]);
    });

    it('a logout stops a login that is on its way, whose reply would set a cookie', async () => {
      backend.on('GET /auth/me', reply(401));
      backend.on('POST /auth/logout', {});
      const logins = backend.hold('POST /auth/login');
      const app = await start(COOKIE, '/#/');
      const login = failure(app.auth.login('ada', 'secret'));
      await until(() => logins.length);
      await app.auth.logout();
      expect((await login).code).toBe('aborted');
    });

    for (const [whose, id, isSignedIn] of [
      ['its own', 'ada', false],
      ["a later user's", 'bob', true],
    ]) {
      it(`a logout that was answered 200 in vain is reported, and the next load ${isSignedIn ? 'spares' : 'ends'} ${whose} cookie`, async () => {
        backend.on('GET /auth/me', { id: 'ada' });
        backend.on('POST /auth/logout', {});
        const first = await start(COOKIE);
        await first.shows('orders');
        await first.auth.logout();
        await until(() => first.published('auth:error').length);
        expect(first.published('auth:error')[0].message).toContain('still names the user');
        expect(JSON.stringify({ ...localStorage })).not.toContain('ada');
        await first.stop();
        backend.on('GET /auth/me', { id });
        const second = await start(COOKIE);
        await second.shows(isSignedIn ? 'orders' : 'login');
        expect(backend.asked('POST /auth/logout').length).toBe(isSignedIn ? 1 : 2);
      });
    }

    it("a tab's own tokens do not come back with its page, once the refresh cookie has been logged out", async () => {
      const options = { refreshWith: 'cookie', refreshTokenUrl: '/auth/refresh', storage: 'sessionStorage' };
      backend.on('POST /auth/login', { token: jwt() });
      const first = await start(options, '/#/');
      await first.auth.login('a', 'b');
      await first.stop();
      const ofFirstTab = { ...sessionStorage };
      const second = await start(options, '/#/');
      expect(second.auth.authenticated).toBeTrue();
      await second.auth.logout();
      await second.stop();
      Object.assign(sessionStorage, ofFirstTab);
      await (await start(options)).shows('login');
    });
  });
}
