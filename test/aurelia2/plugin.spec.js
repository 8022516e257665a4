import { IHttpClient, RetryInterceptor } from '@aurelia/fetch-client';
import { DI, newInstanceOf, Registration } from '@aurelia/kernel';
import { BrowserPlatform } from '@aurelia/platform-browser';
import { ILocationManager, ServerLocationManager } from '@aurelia/router';
import { IPlatform } from '@aurelia/runtime-html';
import { AuthConfiguration, IAuthService } from '../../src/aurelia2/index.ts';
import { signInAs } from '../../src/testing/index.ts';
import { fakeBackend } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { until } from '../support/waiting.js';
import { startApp } from './app.js';
import { component, toRoutes } from './boot.js';

const open = [
  { path: '', name: 'home' },
  { path: 'login', name: 'login' },
];
const address = () => location.href.slice(location.origin.length);

describe('The Aurelia 2 plugin', () => {
  let backend;
  beforeEach(() => {
    backend = fakeBackend();
  });
  const start = (at, routes, { options, ...setup } = {}) =>
    startApp(options, { at, root: '/', routes: [...open, ...routes], ...setup });

  it('renders the login page for a gated route on a server, whose location manager gives relative addresses', async () => {
    const prepare = ({ aurelia }) => {
      aurelia.container.deregister(ILocationManager);
      aurelia.register(Registration.instance(ILocationManager, new ServerLocationManager('/orders')));
    };
    const app = await start('/', [{ path: 'orders', name: 'orders', auth: true }], { prepare });
    await app.shows('login');
    expect([app.get(ILocationManager), app.logged]).toEqual([jasmine.any(ServerLocationManager), []]);
  });

  it('refuses a wrong option at customize', () => {
    expect(() => AuthConfiguration.customize({ storage: 'disk' })).toThrowError(/storage/);
  });

  it('says what to register when it is missing', () => {
    expect(() => DI.createContainer().get(IAuthService)).toThrowError(/Add AuthConfiguration/);
  });

  it('registers as it is, for the default options', () => {
    localStorage.setItem('aurelia_token', 'opaque');
    const auth = DI.createContainer().register(AuthConfiguration).get(IAuthService);
    expect(auth.getAccessToken()).toBe('opaque');
    auth.core().stop();
  });

  it('works in an app with no router', async () => {
    const app = await startApp({}, { markup: '${auth.authenticated}' });
    app.auth.setToken(jwt());
    await until(() => app.host.textContent === 'true');
    await app.auth.logout();
    await until(() => app.host.textContent === 'false');
    expect([address(), app.logged]).toEqual(['/#/', []]);
  });

  for (const [root, at, expected] of [
    ['/', '/login', '/orders?page=2'],
    [undefined, '/#/login', '/#/orders?page=2'],
  ]) {
    it(`makes a navigation from before the start the first route, at ${at}`, async () => {
      const routes = [{ path: 'orders', name: 'orders', auth: true }];
      const app = await start(at, routes, { root, prepare: ({ auth }) => auth.setToken(jwt(), '/orders?page=2') });
      expect([app.page(), address()]).toEqual(['orders', expected]);
    });
  }

  it('runs none of the hooks of a refused page', async () => {
    const hooks = [];
    const Secret = component(
      '<h1>secret</h1>',
      class {
        canLoad() {
          hooks.push('canLoad');
          return true;
        }
        loading() {
          hooks.push('loading');
        }
      },
    );
    await (await start('/secret', [{ path: 'secret', name: 'secret', auth: true, component: Secret }])).shows('login');
    expect(hooks).toEqual([]);
  });

  it('does not load a child whose unchanged parent now refuses', async () => {
    const loading = jasmine.createSpy('loading');
    const Pay = component(
      '<h1>pay</h1>',
      class {
        loading() {
          loading();
        }
      },
    );
    const children = [
      { path: 'rota', name: 'rota' },
      { path: 'pay', name: 'pay', component: Pay },
    ];
    const app = await start('/staff/rota', [{ path: 'staff', name: 'staff', auth: { roles: ['staff'] }, children }], {
      prepare: ({ auth }) => signInAs(auth, { roles: ['staff'] }),
    });
    signInAs(app.auth, {});
    await app.go('/staff/pay');
    await app.shows('home');
    expect(loading).not.toHaveBeenCalled();
  });

  const OWN_RULES = {
    'a static field': () =>
      class {
        static data = { auth: true };
      },
    getRouteConfig: () =>
      class {
        getRouteConfig() {
          return { data: { auth: true } };
        }
      },
  };
  for (const [place, makeClass] of Object.entries(OWN_RULES)) {
    it(`applies a rule that a component gives in ${place}`, async () => {
      const app = await start('/own', [
        { path: 'own', data: { icon: 'key' }, component: component('<h1>own</h1>', makeClass()) },
      ]);
      expect(app.page()).toBe('login');
    });
  }

  it('guards a lazily loaded page, and one reached by redirectTo', async () => {
    const lazy = Promise.resolve({ Lazy: component('<h1>lazy</h1>') });
    const app = await start('/old', [
      { path: 'lazy', name: 'lazy', auth: true, component: lazy },
      { path: 'old', redirectTo: 'lazy' },
    ]);
    await app.shows('login');
    app.auth.setToken(jwt());
    await app.shows('lazy');
    expect(address()).toBe('/lazy');
  });

  for (const link of ['load="route: till; params.bind: { id: 5 }"', 'href="till/5"']) {
    it(`returns to the whole address of the relative link ${link}`, async () => {
      const Shop = component(
        `<a id="link" ${link}>Till</a><au-viewport></au-viewport>`,
        class {
          static routes = toRoutes([
            { path: 'window', name: 'window' },
            { id: 'till', path: 'till/:id', name: 'till', auth: true },
          ]);
        },
      );
      const app = await start('/shop/north/window', [{ path: 'shop/:branch', name: 'shop', component: Shop }]);
      app.host.querySelector('#link').click();
      await app.shows('login');
      expect(app.nextUrl().url).toBe('/shop/north/till/5');
    });
  }

  it('keeps the fragment of the page to return to', async () => {
    const app = await start('/terms#part-2', [{ path: 'terms', name: 'terms', auth: true }]);
    app.auth.setToken(jwt());
    await app.shows('terms');
    expect(address()).toBe('/terms#part-2');
  });

  it('follows a logout that comes while a gated page is loading', async () => {
    let finish;
    const Slow = component(
      '<h1>slow</h1>',
      class {
        loading() {
          return new Promise((resolve) => {
            finish = resolve;
          });
        }
      },
    );
    const app = await start('/login', [{ path: 'slow', name: 'slow', auth: true, component: Slow }]);
    app.auth.setToken(jwt(), '/slow');
    await until(() => finish);
    await app.auth.logout();
    finish();
    await app.shows('home');
    expect(app.nextUrl().url).toBeNull();
  });

  it('logs a loginRedirect that is no route, and goes on working', async () => {
    const app = await start('/', [{ path: 'about', name: 'about' }], { options: { loginRedirect: '/nowhere' } });
    app.auth.setToken(jwt());
    await until(() => app.logged.length && !app.router.isNavigating);
    expect(app.logged).toEqual([['error', jasmine.stringContaining('loginRedirect')]]);
    await app.go('/about');
    await app.shows('about');
  });

  it('keeps the retry interceptor last', async () => {
    const platform = Registration.instance(IPlatform, BrowserPlatform.getOrCreate(globalThis));
    const app = await startApp(
      {},
      { register: [platform], prepare: ({ http }) => http.configure((config) => config.withRetry()) },
    );
    expect(app.http.interceptors).toEqual([app.auth.tokenInterceptor, jasmine.any(RetryInterceptor)]);
  });

  it("lends its interceptor to an app's second client", async () => {
    const app = await startApp();
    const second = app
      .get(newInstanceOf(IHttpClient))
      .configure((config) => config.withInterceptor(app.auth.tokenInterceptor));
    app.auth.setToken('opaque');
    await second.fetch('/api/reports');
    expect(second).not.toBe(app.http);
    expect(backend.last('GET /api/reports').headers.authorization).toBe('Bearer opaque');
  });

  it('stops listening to other tabs when the app stops', async () => {
    const app = await startApp();
    const { auth } = app;
    await app.stop();
    localStorage.setItem('aurelia_token', jwt());
    dispatchEvent(new StorageEvent('storage'));
    expect(auth.authenticated).toBe(false);
  });
});
