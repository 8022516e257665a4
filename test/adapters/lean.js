// What the lean entries promise, on both Aurelia versions.
import { fakeBackend } from '../support/fake-backend.js';
import { renewing, rotatingApi } from '../support/rotating-api.js';
import { failure } from '../support/waiting.js';

const routes = [
  { path: '', name: 'home' },
  { path: 'login', name: 'login' },
  { path: 'orders', name: 'orders', auth: true },
];

export function describeLean(version, entry, startApp) {
  const { cookieSession, oauth, popups, redirects, renewal } = entry;
  const start = (options, at) => startApp(options, { routes, entry, at });
  const expectConfigError = (error, text) =>
    expect([error.code, error.message]).toEqual(['config', jasmine.stringContaining(text)]);

  describe(`${version}, lean:`, () => {
    let backend;
    let api;
    beforeEach(() => {
      backend = fakeBackend();
      api = rotatingApi(backend);
    });

    it('gates a route, signs in, carries the token and logs out with no feature', async () => {
      const app = await start({}, '/#/orders');
      await app.shows('login');
      await app.auth.login('a', 'b');
      await app.shows('orders');
      expect((await app.http.fetch('/api/data')).status).toBe(200);
      await app.auth.logout();
      await app.shows('home');
      expect([app.auth.authenticated, localStorage.length, app.logged]).toEqual([false, 0, []]);
    });

    for (const [options, feature] of [
      [{ refreshTokenUrl: '/auth/refresh' }, 'renewal()'],
      [{ session: 'cookie' }, 'cookieSession()'],
      [{ csrf: { cookie: 'a', header: 'b' } }, 'cookieSession()'],
      [{ providers: { google: { clientId: 'id' } } }, 'popups() or redirects()'],
      [{ features: [popups()], providers: { google: { clientId: 'id' } } }, 'oauth()'],
      [{ platform: 'mobile' }, 'popups()'],
    ]) {
      it(`names ${feature} for ${Object.keys(options).join(' and ')}`, async () => {
        expectConfigError(await failure((async () => start(options))()), feature);
      });
    }

    for (const [method, feature, options] of [
      ['updateToken', 'renewal()'],
      ['authenticate', 'popups() or redirects()'],
      ['handleAuthentication', 'redirects()'],
      ['authenticate', 'popups()', { features: [oauth(), redirects()], providers: { google: { clientId: 'id' } } }],
    ]) {
      it(`names ${feature} at a call of ${method}`, async () => {
        expectConfigError(await failure((await start(options)).auth[method]('google')), feature);
      });
    }

    it('renews after a 401 with renewal()', async () => {
      const app = await start({ ...renewing, features: [renewal()] });
      await app.auth.login('a', 'b');
      api.revoke();
      expect([(await app.http.fetch('/api/data')).status, api.refreshes()]).toEqual([200, 1]);
    });

    it('restores a cookie session with cookieSession()', async () => {
      backend.on('GET /auth/me', { id: 1 });
      const app = await start({ session: 'cookie', features: [cookieSession()] }, '/#/orders');
      await app.shows('orders');
      expect(app.auth.claims).toEqual({ id: 1 });
    });

    it('refuses a feature once the app has started, but not one that it has already', async () => {
      const app = await start({ features: [renewal()] });
      app.config().configure({ ...renewing, features: [renewal()] });
      expect(() => app.config().configure({ loginUrl: '/other', features: [popups()] })).toThrowMatching(
        ({ code, message }) => code === 'config' && message.includes('too late'),
      );
      expect(app.config().current.loginUrl).toBe('/auth/login');
    });

    it('refuses a feature function that was not called', async () => {
      expectConfigError(await failure((async () => start({ features: [renewal] }))()), 'each called');
    });
  });
}
