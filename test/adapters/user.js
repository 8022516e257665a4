// The user's profile and the demo backend, on the lean entry of both Aurelia versions.
import { demoBackend, signInAs } from '../../src/testing/index.ts';
import { moveDate } from '../support/clock.js';
import { fakeBackend, never, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure, sleep, until } from '../support/waiting.js';

const ME = 'GET /auth/me';
const ADA = { id: 1, name: 'Ada', roles: ['admin'] };
const users = [{ email: 'ada@example.test', password: 'a-secret', name: 'Ada', roles: ['admin'] }];
const routes = [
  { path: '', name: 'home' },
  { path: 'login', name: 'login' },
  { path: 'forbidden', name: 'forbidden' },
  { path: 'orders', name: 'orders', auth: true },
  { path: 'admin', name: 'admin', nav: true, auth: { roles: ['admin'] } },
];

/** A binding adds the key that it observes, with no value. */
const known = ({ user }) => JSON.parse(JSON.stringify(user));

export function describeUser(version, entry, startApp) {
  const { cookieSession, renewal, userProfile } = entry;
  let backend;

  const startBare = (options, at = '/#/') =>
    startApp({ forbiddenRoute: '/forbidden', ...options }, { routes, entry, at, markup: '<b>${auth.user.name}</b>' });
  const start = (options, at) =>
    startBare({ loadUser: true, features: [userProfile(), cookieSession(), renewal()], ...options }, at);
  const stored = () => JSON.stringify({ ...localStorage, ...sessionStorage });

  async function signedIn(options, loginOptions) {
    const app = await start(options);
    await app.auth.login('a', 'b', loginOptions);
    return app;
  }

  describe(`${version}, the user:`, () => {
    beforeEach(() => {
      backend = fakeBackend();
      backend.on('POST /auth/login', { token: 'opaque', refresh_token: 'r' });
      backend.on(ME, ADA);
    });

    it('is the claims without loadUser, or empty, and no profile is asked for', async () => {
      const app = await startBare();
      expect(app.auth.user).toBeNull();
      await app.auth.login('a', 'b');
      expect(known(app.auth)).toEqual({});
      app.auth.setToken(jwt({ name: 'Ada' }));
      expect([app.auth.user, backend.asked(ME)]).toEqual([app.auth.claims, []]);
    });

    it('loadUser names the feature that a lean app lacks', async () => {
      const app = await startBare();
      expect(() => app.config().configure({ loadUser: true })).toThrowError(/needs userProfile\(\)/);
    });

    it('a login publishes, resolves and navigates once the profile lies over the claims', async () => {
      backend.on('POST /auth/login', { token: jwt({ name: 'from the token', team: 7 }) });
      const answers = backend.hold(ME);
      const app = await start({}, '/#/admin');
      await app.shows('login');
      const seen = [];
      for (const event of ['auth:change', 'auth:login']) app.auth.on(event, () => seen.push(app.auth.user.name));
      const login = app.auth.login('a', 'b');
      await until(() => answers.length);
      expect([seen, app.page()]).toEqual([[], 'login']);
      answers[0](ADA);
      await login;
      expect([seen, app.auth.user.team, app.auth.claims.name]).toEqual([['Ada', 'Ada'], 7, 'from the token']);
      await app.shows('admin');
      await until(() => app.host.querySelector('b').textContent === 'Ada' && app.nav().length);
      expect(backend.asked(ME).length).toBe(1);
    });

    it('setToken publishes at once, and only rules that read the user wait', async () => {
      const answers = backend.hold(ME);
      const app = await start();
      app.auth.setToken('opaque', '/orders');
      expect(app.published('auth:change').length).toBe(1);
      await app.shows('orders');
      void app.go('/admin');
      await until(() => answers.length);
      answers[0](ADA);
      await app.shows('admin');
      expect(answers.length).toBe(1);
    });

    for (const remember of [true, false]) {
      it(`with remember: ${remember}, a reload shows the stored profile at once, checks it, and a logout leaves none`, async () => {
        await (await signedIn({}, { remember })).stop();
        expect(Object.keys(remember ? sessionStorage : localStorage)).toEqual([]);
        moveDate()(60_000);
        const answers = backend.hold(ME);
        const app = await start({}, '/#/admin');
        await app.shows('admin');
        await until(() => answers.length);
        answers[0]({ ...ADA, roles: [] });
        await app.shows('forbidden');
        expect(app.published('auth:user')).toEqual([{ ...ADA, roles: [] }]);
        await app.auth.logout();
        expect([app.auth.user, stored()]).toEqual([null, '{}']);
      });
    }

    it("another session's stored profile is neither shown nor left behind", async () => {
      await (await signedIn()).stop();
      const profile = localStorage.aurelia_token_user;
      localStorage.clear();
      Object.assign(localStorage, { aurelia_token: 'of-bob', aurelia_token_user: profile });
      backend.on(ME, never);
      const asBob = await start();
      expect(known(asBob.auth)).toEqual({});
      await asBob.stop();
      localStorage.removeItem('aurelia_token');
      await start();
      expect(stored()).toBe('{}');
    });

    it('is checked at a renewal and when its tab comes to the front, once it is five minutes old', async () => {
      backend.on('POST /auth/refresh', { token: 'renewed' });
      const pass = moveDate();
      const app = await signedIn({ refreshTokenUrl: '/auth/refresh' });
      const toFront = () => dispatchEvent(new Event('focus'));
      pass(240_000);
      await app.auth.updateToken();
      toFront();
      await sleep(50);
      expect(backend.asked(ME).length).toBe(1);
      for (const [name, act] of Object.entries({ Renewed: () => app.auth.updateToken(), Fronted: toFront })) {
        backend.on(ME, { ...ADA, name });
        pass(301_000);
        await act();
        await until(() => app.auth.user.name === name);
        // The next check must not join the end of this one.
        await app.auth.core().user.loader().load();
      }
    });

    for (const storage of ['localStorage', 'memory']) {
      it(`in ${storage}, tabs share one request, and getMe and updateMe reach them all`, async () => {
        const [first, second] = [await start({ storage }), await start({ storage })];
        await first.auth.login('a', 'b');
        await until(() => second.auth.user?.name === 'Ada');
        expect(backend.asked(ME).length).toBe(1);
        backend.on(ME, { ...ADA, name: 'Ada King' });
        await second.auth.getMe();
        await until(() => first.auth.user.name === 'Ada King');
        backend.on('PUT /auth/me', ({ json }) => (backend.on(ME, { ...ADA, ...json }), {}));
        await first.auth.updateMe({ name: 'Lovelace' });
        expect(first.auth.user.name).toBe('Lovelace');
        await until(() => second.auth.user.name === 'Lovelace');
      });
    }

    it('drops a reply for a session that has ended', async () => {
      const app = await signedIn();
      const answers = backend.hold(ME);
      const asked = failure(app.auth.getMe());
      await until(() => answers.length);
      await app.auth.logout();
      backend.on(ME, { id: 2, name: 'Bob' });
      await app.auth.login('bob', 'b');
      answers[0](ADA);
      expect([(await asked).code, app.auth.user]).toEqual(['aborted', { id: 2, name: 'Bob' }]);
      expect(stored()).not.toContain('Ada');
    });

    for (const [what, answer, advice] of [
      ['a 500', reply(500), 'answered 500'],
      ['a page', '<!doctype html><p>Hi', 'empty, or a page'],
      ['empty', reply(204), 'empty, or a page'],
      ['a list', [ADA], 'It is a list'],
      ['late', never, 'did not answer'],
    ]) {
      it(`a profile that is ${what} is reported and keeps the session, and a route that needs it asks again`, async () => {
        backend.on(ME, answer);
        const app = await signedIn(answer === never ? { requestTimeoutSeconds: 1 } : {});
        expect([app.auth.authenticated, known(app.auth)]).toEqual([true, {}]);
        expect(app.published('auth:error')[0].message).toContain(advice);
        void app.go('/admin');
        await app.shows('forbidden');
        backend.on(ME, ADA);
        void app.go('/admin');
        await app.shows('admin');
      });
    }

    it("its 401 is that of any request: the token is renewed, or the session's end fails the login", async () => {
      backend.on(ME, ({ headers }) => (headers.authorization === 'Bearer renewed' ? ADA : reply(401)));
      backend.on('POST /auth/refresh', { token: 'renewed' });
      const app = await signedIn({ refreshTokenUrl: '/auth/refresh' });
      expect(app.auth.user).toEqual(ADA);
      await app.auth.logout();
      backend.on('POST /auth/refresh', reply(400, {}));
      expect([(await failure(app.auth.login('a', 'b'))).code, app.auth.user]).toEqual(['session_expired', null]);
      expect(app.published('auth:login').length).toBe(1);
    });

    it('a profile of megabytes stays in memory, and a key such as __proto__ stays data', async () => {
      backend.on(ME, `{ "id": 1, "__proto__": { "roles": ["admin"] }, "photo": "${'x'.repeat(3e6)}" }`);
      const { auth } = await signedIn();
      expect([auth.user.photo.length, auth.user.roles, auth.hasRole('admin')]).toEqual([3e6, undefined, false]);
      expect(Object.keys(auth.user)).toContain('__proto__');
      expect(stored().length).toBeLessThan(1000);
    });

    for (const [loadUser, route] of [
      ['/api/whoami', 'GET /api/whoami'],
      [({ sub }) => `/users/${sub}`, 'GET /users/user-1'],
    ]) {
      it(`loadUser may be an address, as a ${typeof loadUser}, and responseUserProp picks the user from its reply`, async () => {
        backend.on('POST /auth/login', { token: jwt() });
        backend.on(route, { data: ADA });
        const { auth } = await signedIn({ loadUser, responseUserProp: 'data' });
        expect([auth.user.name, await auth.getMe(), backend.asked(ME)]).toEqual(['Ada', { data: ADA }, []]);
      });
    }

    it('in a cookie session, responseUserProp picks the claims with no second request, and nothing there signs out', async () => {
      backend.on(ME, { session: 's', user: ADA });
      const app = await start({ session: 'cookie', responseUserProp: (body) => body.user }, '/#/admin');
      await app.shows('admin');
      expect([app.auth.claims, app.auth.user, backend.asked(ME).length, stored()]).toEqual([ADA, ADA, 1, '{}']);
      backend.on(ME, { user: null });
      expect(await app.auth.getMe()).toEqual({ user: null });
      await app.shows('login');
    });

    it("a profile that shows a refresh cookie to be another user's begins their session", async () => {
      const app = await signedIn({ refreshWith: 'cookie', refreshTokenUrl: '/auth/refresh' }, { redirect: '/orders' });
      await app.shows('orders');
      const page = app.host.querySelector('h1');
      backend.on(ME, { id: 2, name: 'Bob' });
      await app.auth.getMe();
      await until(() => !page.isConnected);
      expect(app.auth.user).toEqual({ id: 2, name: 'Bob' });
    });

    it("a refused request is not sent again with a refresh cookie's new token, if the profile shows it to be another's", async () => {
      const app = await signedIn({ refreshWith: 'cookie', refreshTokenUrl: '/auth/refresh' });
      backend.on('POST /api/orders', reply(401));
      backend.on('POST /auth/refresh', () => (backend.on(ME, { id: 2 }), { token: 'of-bob' }));
      expect((await failure(app.http.fetch('/api/orders', { method: 'POST' }))).code).toBe('aborted');
      expect([backend.asked('POST /api/orders').length, app.auth.user.id]).toEqual([1, 2]);
    });

    it('nor while the profile cannot tell whose it is', async () => {
      const app = await signedIn({ refreshWith: 'cookie', refreshTokenUrl: '/auth/refresh' });
      const order = () => app.http.fetch('/api/orders', { method: 'POST' });
      backend.on('POST /api/orders', reply(401));
      backend.on('POST /auth/refresh', () => (backend.on(ME, reply(500)), { token: 'next' }));
      expect([(await failure(order())).status, (await failure(order())).status]).toEqual([500, 500]);
      expect([backend.asked('POST /api/orders').length, app.auth.authenticated]).toEqual([1, true]);
      backend.on(ME, ADA);
      backend.on('POST /api/orders', {});
      expect((await order()).status).toBe(200);
    });

    for (const key of ['id', 'email'])
      it(`an opaque token from setToken turns out to be another user's by its profile's ${key}`, async () => {
        backend.on(ME, { [key]: 'ada' });
        const app = await signedIn({}, { redirect: '/orders' });
        await app.shows('orders');
        const page = app.host.querySelector('h1');
        backend.on(ME, { [key]: 'bob' });
        app.auth.setToken('of-bob', true);
        await until(() => !page.isConnected);
        expect(app.auth.user[key]).toBe('bob');
      });

    it('a login that waits for its profile does not finish for a user who has signed in from another tab', async () => {
      const answers = backend.hold(ME);
      const app = await start();
      const login = failure(app.auth.login('a', 'b'));
      await until(() => answers.length);
      localStorage.setItem('aurelia_token', 'of-bob');
      dispatchEvent(new StorageEvent('storage'));
      expect([(await login).code, app.published('auth:login')]).toEqual(['aborted', []]);
    });

    it('nor is a change of the profile sent again with such a token', async () => {
      const app = await signedIn({ refreshWith: 'cookie', refreshTokenUrl: '/auth/refresh' });
      backend.on('POST /auth/refresh', { token: 'bobs' });
      backend.on(ME, { id: 2, name: 'Bob' });
      backend.on('PUT /auth/me', reply(401));
      await failure(app.auth.updateMe({ name: 'Ada King' }));
      expect(backend.asked('PUT /auth/me').map(({ headers }) => headers.authorization)).toEqual(['Bearer opaque']);
    });

    it("in a cookie session, another user's profile at loadUser's address gets nothing of the last one's claims", async () => {
      backend.on('GET /api/profile', { id: 1, bio: 'Counts' });
      const app = await start({ session: 'cookie', loadUser: '/api/profile' }, '/#/admin');
      await app.shows('admin');
      backend.on('GET /api/profile', { id: 2, bio: 'Builds' });
      backend.on(ME, { id: 2, name: 'Bob' });
      await app.auth.getMe();
      expect(app.auth.hasRole('admin')).toBe(false);
      await app.shows('forbidden');
      await until(() => app.auth.user.name === 'Bob');
    });

    it('in a cookie session, a slow profile does not undo a later one', async () => {
      const app = await start({ session: 'cookie' }, '/#/orders');
      const answers = backend.hold(ME);
      const [slow, quick] = [app.auth.getMe(), until(() => answers.length).then(() => app.auth.getMe())];
      await until(() => answers.length === 2);
      answers[1]({ ...ADA, name: 'New' });
      await quick;
      answers[0]({ ...ADA, name: 'Old' });
      await slow;
      expect(app.auth.user.name).toBe('New');
    });

    it('signInAs sets the user, and answers getMe', async () => {
      const app = await start();
      signInAs(app.auth, ADA);
      void app.go('/admin');
      await app.shows('admin');
      expect([app.auth.user, await app.auth.getMe(), backend.requests, stored()]).toEqual([ADA, ADA, [], '{}']);
    });

    for (const session of ['token', 'cookie']) {
      const startDemo = (at) =>
        startBare({ backend: demoBackend({ users }), session, features: [cookieSession()] }, at);

      it(`demoBackend logs in, renews, outlives a reload and logs out with no network, in a ${session} session`, async () => {
        const first = await startDemo('/#/admin');
        await first.shows('login');
        expect((await failure(first.auth.login('ada@example.test', 'wrong'))).reason).toBe('wrong_credentials');
        await first.auth.login('Ada@example.test', 'a-secret');
        if (session === 'token') await first.auth.updateToken();
        await first.auth.updateMe({ name: 'Ada King', roles: [] });
        expect(first.logged.filter(([, text]) => /not for production/.test(text)).length).toBe(1);
        await first.stop();
        const app = await startDemo('/#/admin');
        await app.shows('admin');
        expect(await app.auth.getMe()).toEqual({
          id: users[0].email,
          email: users[0].email,
          name: 'Ada King',
          roles: ['admin'],
        });
        await app.auth.logout();
        expect([(await failure(app.auth.getMe())).status, backend.requests]).toEqual([401, []]);
      });

      it(`demoBackend keeps a signup but not its password, and refuses a taken address, in a ${session} session`, async () => {
        const first = await startDemo();
        expect(Object.keys((await failure(first.auth.signup('A', 'ada@example.test', 'x'))).fields)).toEqual(['email']);
        await first.auth.signup({
          displayName: 'Bob',
          email: 'bob@example.test',
          password: 'b-secret',
          roles: ['admin'],
        });
        await first.auth.logout();
        await first.stop();
        const { auth } = await startDemo();
        await auth.login('bob@example.test', 'b-secret');
        expect([auth.user.name, auth.hasRole('admin')]).toEqual(['Bob', false]);
        expect(stored()).not.toContain('-secret');
      });
    }

    it("demoBackend answers as the app's options for its real server expect", async () => {
      const forServer = {
        loadUser: '/api/me',
        responseUserProp: 'data.user',
        responseTokenProp: 'jwt',
        refreshWith: 'cookie',
      };
      const { auth } = await startBare({ backend: demoBackend({ users }), ...forServer });
      await auth.login('ada@example.test', 'a-secret');
      await auth.updateToken();
      expect([auth.user.email, backend.requests]).toEqual(['ada@example.test', []]);
    });

    it('demoBackend names what is wrong with its argument', () => {
      expect(() => demoBackend({ user: [] })).toThrowError(/argument must be { users }/);
      expect(() => demoBackend({ users: [{ email: 'a@x' }] })).toThrowError(/an email and a password/);
    });
  });
}
