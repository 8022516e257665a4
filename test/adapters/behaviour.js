// What the plugin promises on both Aurelia versions. Each adapter's spec runs it on a real app and router.
import { signInAs } from '../../src/testing/index.ts';
import { fakeBackend, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure, until } from '../support/waiting.js';

const routes = [
  { path: '', name: 'home', nav: true },
  { path: 'login', name: 'login', nav: true, auth: false },
  { path: 'about', name: 'about' },
  { path: 'orders', name: 'orders', nav: true, auth: true },
  { path: 'order/:id', name: 'order', auth: true },
  { path: 'admin', name: 'admin', nav: true, auth: { roles: ['admin'] } },
  { path: 'beta', name: 'beta', auth: (claims) => claims.beta === true },
  { path: 'apples', name: 'apples', auth: true },
  { path: 'forbidden', name: 'forbidden' },
  {
    path: 'staff',
    name: 'staff',
    auth: { roles: ['staff'] },
    children: [
      { path: 'rota', name: 'rota' },
      { path: 'pay', name: 'pay' },
    ],
  },
  {
    path: 'shop',
    name: 'shop',
    children: [
      { path: 'window', name: 'window' },
      { path: 'till/:id', name: 'till', auth: true },
    ],
  },
];

const MODES = [
  { mode: 'routes in the hash', prefix: '/#' },
  { mode: 'pushState under a sub-path', prefix: '/app', root: '/app/' },
];

export function describeAdapter(version, startApp) {
  let backend;
  const logIn = (app, claims, options) => {
    backend.on('POST /auth/login', { access_token: jwt(claims), refresh_token: 'refresh-1' });
    return app.auth.login('demo@example.test', 'secret', options);
  };
  const storeSession = (claims) => localStorage.setItem('aurelia_token', jwt(claims));
  const RENEWING = { refreshTokenUrl: '/auth/refresh' };

  function expire(app) {
    backend.on('POST /auth/refresh', reply(401));
    return failure(app.auth.updateToken());
  }

  for (const { mode, prefix, root } of MODES)
    describe(`${version}, ${mode}:`, () => {
      const start = (at, options = {}, setup = {}) => startApp(options, { routes, root, at: prefix + at, ...setup });
      const address = () => location.href.slice(location.origin.length + prefix.length) || '/';
      beforeEach(() => {
        backend = fakeBackend();
      });

      it('sends a visitor to log in, and back to the whole deep link', async () => {
        const app = await start('/order/7?tab=paid&q=a%26b');
        await app.shows('login');
        expect(address()).toBe('/login');
        expect(app.nextUrl().url).toBe('/order/7?tab=paid&q=a%26b');
        await logIn(app);
        await app.shows('order');
        expect(address()).toBe('/order/7?tab=paid&q=a%26b');
        expect(app.nextUrl().url).toBeNull();
      });

      it('leaves no refused deep link in the history for Back to fall into', async () => {
        const pushes = spyOn(history, 'pushState').and.callThrough();
        await (await start('/orders')).shows('login');
        expect(pushes).not.toHaveBeenCalled();
      });

      it('returns to a route that begins like the sub-path', async () => {
        const app = await start('/about');
        await app.go('/apples');
        await app.shows('login');
        await logIn(app);
        await app.shows('apples');
        expect(address()).toBe('/apples');
      });

      it('keeps the page to return to over a reload', async () => {
        const before = await start('/about');
        await before.go('/order/3');
        await before.shows('login');
        await before.stop();
        const app = await start('/login');
        await logIn(app);
        await app.shows('order');
        expect(address()).toBe('/order/3');
      });

      it('goes to loginRedirect when no page was wanted, and to a redirect that the call names', async () => {
        const app = await start('/login');
        await logIn(app);
        await app.shows('home');
        await logIn(app, {}, { redirect: '#/about' });
        await app.shows('about');
        expect(address()).toBe('/about');
      });

      it('moves a signed-in user on from the login page', async () => {
        storeSession();
        await (await start('/login')).shows('home');
        expect(address()).toBe('/');
      });

      for (const [route, claims] of [
        ['admin', { roles: ['admin'] }],
        ['beta', { beta: true }],
      ]) {
        it(`opens ${route} only to a user who passes its rule`, async () => {
          storeSession();
          const app = await start(`/${route}`, { forbiddenRoute: 'forbidden' });
          await app.shows('forbidden');
          await logIn(app, claims, { redirect: route });
          await app.shows(route);
          expect(address()).toBe(`/${route}`);
        });
      }

      it('guards a child by its parent, and returns to the child', async () => {
        const app = await start('/staff/pay?month=3');
        await app.shows('login');
        await logIn(app, { roles: ['staff'] });
        await app.shows('pay');
        expect(address()).toBe('/staff/pay?month=3');
      });

      it('guards a child of an open parent, from outside and from its sibling', async () => {
        const app = await start('/shop/till/2');
        await app.shows('login');
        await app.go('/shop/window');
        await app.shows('window');
        await app.go('/shop/till/4');
        await app.shows('login');
        await logIn(app);
        await app.shows('till');
        expect(address()).toBe('/shop/till/4');
      });

      it('applies the rule of a parent that stays on the page', async () => {
        storeSession({ roles: ['staff'] });
        const app = await start('/staff/rota', { forbiddenRoute: 'forbidden' });
        await app.shows('rota');
        signInAs(app.auth, { roles: [] });
        await app.go('/staff/pay');
        await app.shows('forbidden');
        expect(address()).toBe('/forbidden');
      });

      for (const loginRoute of ['/orders', '/shop/till/1']) {
        it(`warns and does not loop when loginRoute is the gated ${loginRoute}`, async () => {
          const app = await start('/about', { loginRoute });
          await app.go('/admin');
          await until(() => app.logged.length && !app.router.isNavigating);
          expect(app.logged).toEqual([['warn', jasmine.stringContaining('Leave loginRoute and forbiddenRoute open')]]);
          expect(['admin', 'orders', 'till']).not.toContain(app.page());
        });
      }

      it('stays on the login page when that is where a refused user is sent', async () => {
        storeSession();
        const app = await start('/admin', { forbiddenRoute: '/login', loginRedirect: '/admin' });
        await app.shows('login');
        await app.go('/about');
        await app.shows('about');
        expect(address()).toBe('/about');
      });

      it('leaves a gated page at expiry, and comes back to it', async () => {
        const app = await start('/order/9', RENEWING);
        await logIn(app);
        await app.shows('order');
        await expire(app);
        await app.shows('login');
        expect(app.published('auth:expired').length).toBe(1);
        await logIn(app);
        await app.shows('order');
        expect(address()).toBe('/order/9');
      });

      it('leaves a gated page at logout, and does not keep it', async () => {
        storeSession();
        const app = await start('/orders');
        await app.auth.logout();
        await app.shows('home');
        expect(app.nextUrl().url).toBeNull();
      });

      for (const redirect of [true, '/orders']) {
        it(`leaves a gated page even when logout(${redirect}) asks to stay on it`, async () => {
          storeSession();
          const app = await start('/orders');
          await app.auth.logout(redirect);
          await app.shows('login');
          expect(app.nextUrl().url).toBeNull();
        });
      }

      it('follows a logout and a login in another tab', async () => {
        storeSession();
        const app = await start('/orders');
        localStorage.clear();
        dispatchEvent(new StorageEvent('storage'));
        await app.shows('login');
        storeSession();
        dispatchEvent(new StorageEvent('storage'));
        await app.shows('home');
        expect(app.published('auth:change').map(({ reason }) => reason)).toEqual(['external', 'external']);
      });

      it('holds a gated page until a cookie session is known', async () => {
        backend.on('GET /auth/me', { sub: 'ann' });
        const app = await start('/orders', { session: 'cookie' });
        await app.shows('orders');
        expect(app.auth.claims).toEqual({ sub: 'ann' });
        expect(backend.asked('GET /auth/me').length).toBe(1);
      });

      it("gives a provider the app's own address to come back to", async () => {
        const begin = jasmine.createSpy('begin').and.rejectWith(new Error('Far enough'));
        const app = await start('/shop/window?page=2', {
          providers: { own: { flow: 'redirect', begin, finish() {} } },
        });
        await failure(app.auth.authenticate('own'));
        expect(begin.calls.argsFor(0)[0].redirectUri).toBe(location.origin + (root ?? ''));
      });

      it('filters the nav bar and updates bindings as the session changes', async () => {
        const app = await start('/about', {}, { markup: '<p>${auth.authenticated ? auth.claims.name : "nobody"}</p>' });
        const who = () => app.host.querySelector('p').textContent;
        await until(() => who() === 'nobody');
        expect(app.nav()).toEqual(['home', 'login']);
        await logIn(app, { name: 'Ann' });
        await until(() => who() === 'Ann' && app.nav().includes('orders'));
        expect(app.nav()).toEqual(['home', 'orders']);
        await logIn(app, { name: 'Bo', roles: ['admin'] });
        await until(() => who() === 'Bo' && app.nav().includes('admin'));
        await app.auth.logout();
        await until(() => who() === 'nobody' && app.nav().includes('login'));
        expect(app.nav()).toEqual(['home', 'login']);
      });

      it('signs in for a test with no request, no storage and no navigation', async () => {
        const app = await start('/login');
        signInAs(app.auth, { roles: ['admin'] });
        await until(() => app.nav().includes('admin'));
        expect([app.page(), address(), backend.requests, localStorage.length]).toEqual(['login', '/login', [], 0]);
        await app.go('/admin');
        await app.shows('admin');
      });
    });

  describe(`${version}:`, () => {
    const start = (options = {}) => startApp(options, { routes, at: '/#/about' });
    beforeEach(() => {
      backend = fakeBackend();
    });

    it("puts the token on the shared client's requests, but not on those to other origins", async () => {
      const app = await start();
      await logIn(app);
      await app.http.fetch('/api/orders');
      await app.http.fetch('https://other.example.test/api/ads');
      expect(backend.last('GET /api/orders').headers.authorization).toBe(`Bearer ${app.auth.getAccessToken()}`);
      expect(backend.last('GET /api/ads').headers.authorization).toBeUndefined();
    });

    for (const rejects of [false, true]) {
      it(`renews once on 401s and sends the bodies again${rejects ? ', on a client that rejects errors' : ''}`, async () => {
        const app = await start(RENEWING);
        if (rejects) app.http.configure((config) => config.rejectErrorResponses());
        await logIn(app);
        const renewed = jwt();
        backend.on('POST /auth/refresh', { access_token: renewed });
        backend.on('POST /api/orders', ({ headers, json }) =>
          headers.authorization === `Bearer ${renewed}` ? json : reply(401),
        );
        const send = async (n) =>
          (await app.http.fetch('/api/orders', { method: 'POST', body: JSON.stringify({ n }) })).json();
        expect(await Promise.all([1, 2].map(send))).toEqual([{ n: 1 }, { n: 2 }]);
        expect(backend.asked('POST /auth/refresh').length).toBe(1);
      });
    }

    it("makes its own calls through the shared client's base URL", async () => {
      const app = await start();
      app.http.configure((config) => config.withBaseUrl('https://api.example.test/v1/'));
      backend.on('POST /v1/auth/login', { token: 'opaque' });
      await app.auth.login('demo@example.test', 'secret');
      expect(backend.requests.map(({ url }) => url)).toEqual(['https://api.example.test/v1/auth/login']);
    });

    it('publishes on the event aggregator, and a subscriber that throws stops nothing', async () => {
      const app = await start();
      app.subscribe('auth:change', () => {
        throw new Error('A faulty subscriber, on purpose');
      });
      const body = await logIn(app);
      await app.shows('home');
      expect(app.published('auth:login')).toEqual([body]);
      expect(app.published('auth:change')).toEqual([{ authenticated: true, reason: 'login' }]);
    });

    it("reports a failure to the caller, the aggregator and the framework's logger", async () => {
      const app = await start();
      backend.on('POST /auth/login', reply(401));
      const error = await failure(app.auth.login('demo@example.test', 'secret'));
      expect([error.code, error.status]).toEqual(['http', 401]);
      expect(app.published('auth:error')).toEqual([error]);
      expect(app.logged).toEqual([['error', 'AuthError [http]: /auth/login answered 401.']]);
    });

    it('warns of an unknown option, and takes more options at run time', async () => {
      const app = await start({ loginURL: '/x' });
      expect(app.logged).toEqual([['warn', jasmine.stringContaining('loginURL')]]);
      app.config().configure({ loginUrl: '/session' });
      backend.on('POST /session', { token: 'opaque' });
      await app.auth.login('demo@example.test', 'secret');
      expect(app.auth.getAccessToken()).toBe('opaque');
    });
  });
}
