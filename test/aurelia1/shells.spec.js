import { logged, startPlugin } from '../support/aurelia1-app.js';
import { idleLogout } from '../../src/features/idle/index.ts';
import { AuthorizeStep, NextUrl, Shells } from '../../src/index.ts';
import { moduleOf, page, parentOf, withView } from '../support/aurelia1-boot.js';
import { moveDate } from '../support/clock.js';
import { fakeBackend, reply } from '../support/fake-backend.js';
import { roomInHistory } from '../support/history-limit.js';
import { jwt } from '../support/jwt.js';
import { failure, until } from '../support/waiting.js';

const SIGNED_OUT = [
  { route: 'login', name: 'login' },
  { route: 'signup', name: 'signup' },
];
const SIGNED_IN = [
  { route: '', name: 'home' },
  { route: 'orders/:id', name: 'order' },
];
const MODES = [
  { mode: 'routes in the hash', prefix: '/#' },
  { mode: 'pushState under a sub-path', prefix: '/app', root: '/app/' },
];

for (const { mode, prefix, root } of MODES)
  describe(`Shells, ${mode}:`, () => {
    let backend;
    beforeEach(() => {
      backend = fakeBackend();
    });
    const address = () => location.href.slice(location.origin.length + prefix.length) || '/';
    const storeSession = (claims) => localStorage.setItem('aurelia_token', jwt(claims));
    const fromOtherTab = () => dispatchEvent(new StorageEvent('storage'));

    /** A root with a router. It keeps no `router` field, which is all that `setRoot` would reset. */
    function shell(name, routes, { configure, Base = class {} } = {}) {
      return withView(
        `<header>${name}</header><router-view></router-view>`,
        class extends Base {
          configureRouter(config) {
            if (root) Object.assign(config.options, { pushState: true, root });
            config.map(routes.map((route) => ({ moduleId: page(), ...route })));
            configure?.(config);
          }
        },
      );
    }
    const withNotFound = (name) => ({
      configure: (config) => config.mapUnknownRoutes(moduleOf(withView(`<h1>${name}</h1>`))),
    });
    const routerless = () => withView('<h1>form</h1>');

    async function prepare(
      at,
      { options, signedOut = shell('out', SIGNED_OUT), signedIn = shell('in', SIGNED_IN) } = {},
    ) {
      history.replaceState(null, '', prefix + at);
      const app = await startPlugin({ refreshTokenUrl: '/auth/refresh', ...options });
      return Object.assign(app, {
        start: () => app.get(Shells).start({ signedOut, signedIn }, app.host),
        shell: () => app.host.querySelector('header')?.textContent,
        logIn(claims, how) {
          backend.on('POST /auth/login', { access_token: jwt(claims), refresh_token: 'refresh-1' });
          return app.auth.login('demo@example.test', 'secret', how);
        },
        expire() {
          backend.on('POST /auth/refresh', reply(401));
          return failure(app.auth.updateToken());
        },
      });
    }
    async function start(at, setup) {
      const app = await prepare(at, setup);
      await app.start();
      return app;
    }

    it('starts a signed-in user in their shell, at the deep link', async () => {
      storeSession();
      const app = await start('/orders/7');
      expect([app.shell(), app.page()]).toEqual(['in', 'order']);
    });

    it('carries a deep link that the signed-out router does not know through the login', async () => {
      const app = await start('/orders/7?tab=paid');
      expect([app.shell(), app.page(), address()]).toEqual(['out', 'login', '/login']);
      await app.router.navigate('signup');
      await app.logIn();
      await app.shows('order');
      expect([app.shell(), address()]).toEqual(['in', '/orders/7?tab=paid']);
    });

    it('goes to loginRedirect after a visit to the bare address', async () => {
      const app = await start('/', { options: { loginRedirect: '/orders/1' } });
      expect(app.page()).toBe('login');
      await app.logIn();
      await app.shows('order');
    });

    it('starts where a sign-in from before the start leads, as one by redirect does', async () => {
      const app = await prepare('/login');
      await app.logIn({}, { redirect: '/orders/5' });
      await app.start();
      expect([app.page(), address()]).toEqual(['order', '/orders/5']);
    });

    it("goes to '/' when the signed-out router has no loginRoute", async () => {
      const app = await start('/orders/7', { signedOut: shell('out', [{ route: '', name: 'welcome' }]) });
      expect([app.page(), app.get(NextUrl).url]).toEqual(['welcome', '/orders/7']);
    });

    it('runs the mapUnknownRoutes of each shell, and still keeps the deep link', async () => {
      const app = await start('/orders/7', {
        signedOut: shell('out', SIGNED_OUT, withNotFound('lost outside')),
        signedIn: shell('in', SIGNED_IN, withNotFound('lost inside')),
      });
      expect(app.page()).toBe('lost outside');
      await app.logIn();
      await app.shows('order');
      await app.router.navigate('nowhere');
      await app.shows('lost inside');
      await app.router.navigate('login');
      await app.shows('home');
    });

    it("passes on neither a shell's mapUnknownRoutes nor its title and options", async () => {
      const configure = (config) => {
        config.mapUnknownRoutes({ redirect: 'login' }).fallbackRoute('signup');
        config.title = 'Welcome';
        config.options.compareQueryParams = true;
      };
      const app = await start('/nowhere', { signedOut: shell('out', SIGNED_OUT, { configure }) });
      await app.shows('login');
      await app.logIn();
      await app.shows('home');
      const { title, catchAllHandler, fallbackRoute, options } = app.router;
      expect([title, catchAllHandler, fallbackRoute, options.compareQueryParams]).toEqual([
        undefined,
        undefined,
        undefined,
        undefined,
      ]);
    });

    it('keeps a deep link through a signed-out shell with no router, but not through a logout', async () => {
      const app = await start('/orders/7?tab=paid', { signedOut: routerless() });
      expect(app.page()).toBe('form');
      await app.logIn();
      await app.shows('order');
      expect(address()).toBe('/orders/7?tab=paid');
      await app.auth.logout();
      await app.shows('form');
      await app.logIn();
      await app.shows('home');
    });

    for (const [kind, signedOut, entrance] of [
      ['a router', () => shell('out', SIGNED_OUT, withNotFound('lost')), 'login'],
      ['no router', routerless, 'form'],
    ]) {
      it(`comes back to the page after an expiry, through a shell with ${kind}`, async () => {
        const app = await start('/login', { signedOut: signedOut() });
        await app.logIn({}, { redirect: '/orders/3?tab=open' });
        await app.shows('order');
        await app.expire();
        await app.shows(entrance);
        await app.logIn();
        await app.shows('order');
        expect(address()).toBe('/orders/3?tab=open');
      });

      it(`comes back to the page after an idle logout, through a shell with ${kind}`, async () => {
        const move = moveDate();
        const options = { features: [idleLogout({ afterSeconds: 600 })] };
        const app = await start('/login', { options, signedOut: signedOut() });
        await app.logIn({}, { redirect: '/orders/3?tab=open' });
        await app.shows('order');
        move(600_000);
        dispatchEvent(new Event('focus'));
        await app.shows(entrance);
        await app.logIn();
        await app.shows('order');
        expect(address()).toBe('/orders/3?tab=open');
      });

      it(`follows another tab out and in without keeping the page, through a shell with ${kind}`, async () => {
        storeSession();
        const app = await start('/orders/3', { signedOut: signedOut() });
        localStorage.clear();
        fromOtherTab();
        await app.shows(entrance);
        storeSession();
        fromOtherTab();
        await app.shows('home');
        expect(address()).toBe('/');
      });
    }

    for (const redirect of [undefined, true]) {
      it(`does not keep the page at logout(${redirect ?? ''})`, async () => {
        storeSession();
        const app = await start('/orders/3');
        await app.auth.logout(redirect);
        await app.shows('login');
        expect(app.get(NextUrl).url).toBeNull();
      });
    }

    it('goes to the deep link when the login comes from another tab', async () => {
      const app = await start('/orders/3');
      storeSession();
      fromOtherTab();
      await app.shows('order');
      expect(address()).toBe('/orders/3');
    });

    it('loads the page anew for another user, but not for a renewal', async () => {
      const activate = jasmine.createSpy('activate');
      const moduleId = moduleOf(
        withView(
          '<h1>mine</h1>',
          class {
            activate() {
              activate();
            }
          },
        ),
      );
      const app = await start('/login', { signedIn: shell('in', [{ route: '', moduleId }]) });
      await app.logIn({ sub: 'ann' });
      await app.shows('mine');
      const heading = app.host.querySelector('h1');
      backend.on('POST /auth/refresh', { access_token: jwt({ sub: 'ann' }) });
      await app.auth.updateToken();
      storeSession({ sub: 'bo' });
      fromOtherTab();
      await until(() => app.page() === 'mine' && app.host.querySelector('h1') !== heading);
      expect(activate).toHaveBeenCalledTimes(2);
    });

    it('shows no signed-out shell while a session is being restored', async () => {
      const answers = backend.hold('GET /auth/me');
      const activate = jasmine.createSpy('activate');
      const app = await prepare('/orders/3', {
        options: { session: 'cookie' },
        signedOut: withView(
          '',
          class {
            activate() {
              activate();
            }
          },
        ),
      });
      const started = app.start();
      (await until(() => answers[0]))({ sub: 'ann' });
      await started;
      expect(app.page()).toBe('order');
      expect(activate).not.toHaveBeenCalled();
    });

    it('ends in the right shell when the session changes during a swap', async () => {
      let finish;
      const Base = class {
        activate() {
          return new Promise((resolve) => {
            finish = resolve;
          });
        }
      };
      const activate = jasmine.createSpy('activate');
      const moduleId = moduleOf(
        withView(
          '',
          class {
            activate() {
              activate();
            }
          },
        ),
      );
      const app = await start('/signup', { signedIn: shell('in', [{ route: '', moduleId }], { Base }) });
      await app.logIn();
      await until(() => finish);
      await app.auth.logout();
      finish();
      await app.shows('login');
      expect(app.shell()).toBe('out');
      expect(activate).not.toHaveBeenCalled();
    });

    for (const part of ['root', 'first page']) {
      it(`goes to log in, and back, when the ${part} fails on a dead session`, async () => {
        let app;
        class LoadsProfile {
          activate() {
            return app.auth.getMe();
          }
        }
        const signedIn =
          part === 'root'
            ? shell('in', SIGNED_IN, { Base: LoadsProfile })
            : shell('in', [{ route: 'orders/:id', moduleId: moduleOf(withView('<h1>order</h1>', LoadsProfile)) }]);
        storeSession();
        backend.on('GET /auth/me', reply(401));
        app = await prepare('/orders/3', { options: { logoutOnInvalidToken: true }, signedIn });
        await app.start();
        await app.shows('login');
        backend.on('GET /auth/me', {});
        await app.logIn();
        await app.shows('order');
        expect(address()).toBe('/orders/3');
      });
    }

    it('runs each step once and leaves nothing behind, over 20 logins and logouts', async () => {
      const live = { activate: 0, bind: 0, attached: 0 };
      class Counted {
        activate() {
          live.activate += 1;
        }
        deactivate() {
          live.activate -= 1;
        }
        bind() {
          live.bind += 1;
        }
        unbind() {
          live.bind -= 1;
        }
        attached() {
          live.attached += 1;
        }
        detached() {
          live.attached -= 1;
        }
      }
      const steps = [];
      const step = (name) => ({
        run(_, next) {
          steps.push(name);
          return next();
        },
      });
      const counted = (name, route) =>
        shell(name, [{ route, moduleId: moduleOf(withView(`<h1>${name}</h1>`, class extends Counted {})) }], {
          Base: Counted,
          configure: (config) => config.addAuthorizeStep(AuthorizeStep).addPreRenderStep(step(name)),
        });
      const app = await prepare('/login', {
        options: { logoutRedirect: '/login' },
        signedOut: counted('out', 'login'),
        signedIn: counted('in', ''),
      });
      app.router.pipelineProvider.addStep('preActivate', step('app'));
      await app.start();

      const listeners = new Set();
      for (const target of [window, document]) {
        for (const [method, change] of [
          ['addEventListener', 'add'],
          ['removeEventListener', 'delete'],
        ]) {
          const real = target[method];
          spyOn(target, method).and.callFake((type, listener, options) => {
            if (['click', 'popstate', 'hashchange'].includes(type)) listeners[change](listener);
            real.call(target, type, listener, options);
          });
        }
      }
      for (let round = 0; round < 20; round += 1) {
        await roomInHistory();
        steps.length = 0;
        await app.logIn();
        await app.shows('in');
        await app.auth.logout();
        await app.shows('out');
        expect(steps).toEqual(['app', 'in', 'app', 'out']);
        expect(live).toEqual({ activate: 2, bind: 2, attached: 2 });
        // The running router's own: one for the address and, with pushState, one for links.
        expect(listeners.size).toBe(root ? 2 : 1);
      }
      expect(app.host.querySelectorAll('header').length).toBe(1);
      expect(logged).toEqual([]);
    });

    it('carries a deep link to a child route, and applies its rule', async () => {
      const routes = [
        ...SIGNED_IN,
        { route: 'staff', moduleId: parentOf([{ route: 'pay', name: 'pay', auth: { roles: ['staff'] } }]) },
      ];
      const app = await start('/staff/pay', {
        signedIn: shell('in', routes, { configure: (config) => config.addAuthorizeStep(AuthorizeStep) }),
      });
      await app.logIn({ sub: 'ann', roles: ['staff'] });
      await app.shows('pay');
      expect(address()).toBe('/staff/pay');
      storeSession({ sub: 'bo' });
      fromOtherTab();
      await app.shows('home');
    });

    it('takes module names as roots', async () => {
      const app = await start('/login', {
        signedOut: moduleOf(shell('out', SIGNED_OUT)),
        signedIn: moduleOf(shell('in', SIGNED_IN)),
      });
      await app.logIn();
      await app.shows('home');
      expect(app.shell()).toBe('in');
    });

    it('refuses a missing root and a second start, and passes on the failure of the first root', async () => {
      const broken = new Error('A broken root, on purpose');
      const app = await prepare('/login', {
        signedOut: withView(
          '',
          class {
            activate() {
              throw broken;
            }
          },
        ),
      });
      expect((await failure(app.get(Shells).start({ signedIn: 'app' }))).message).toContain('signedOut');
      expect(await failure(app.start())).toBe(broken);
      expect((await failure(app.start())).message).toContain('once');
    });
  });
