import { logged, startApp } from '../support/aurelia1-app.js';
import fc from 'fast-check';
import { AuthorizeStep, NextUrl } from '../../src/index.ts';
import { moduleOf, parentOf, standardRoutes, withView } from '../support/aurelia1-boot.js';
import { fakeBackend } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { until } from '../support/waiting.js';

const address = () => location.pathname + location.search + location.hash;
const withRoutes = (...more) => [...standardRoutes(), ...more];

describe('routes', () => {
  beforeEach(() => fakeBackend().on('POST /auth/login', ({ json }) => ({ token: jwt(json) })));

  /** Starts the app with a user who has these claims, and gives the page that `at` ends on. */
  async function pageFor(claims, at, options, routes) {
    if (claims) localStorage.aurelia_token = jwt(claims);
    const app = await startApp(options, { at, routes });
    app.stop();
    localStorage.clear();
    return app.page();
  }

  for (const [mode, prefix, root] of [
    ['hash', '/shop/#/'],
    ['pushState', '/', '/'],
    ['pushState under a sub-path', '/shop/', '/shop/'],
  ]) {
    for (const loginRoute of ['login', '/login', '#/login', '/#/login']) {
      it(`${mode}: go to ${loginRoute}, and after a reload and login back, with the address unchanged`, async () => {
        const wanted = `${prefix}orders/a%20b%2F%C3%A9?q=100%25%26x&next=%2Fy%3Fz`;
        const first = await startApp({ loginRoute }, { at: wanted, root });
        expect([first.page(), address()]).toEqual(['login', `${prefix}login`]);
        first.stop();
        const app = await startApp({ loginRoute }, { at: address(), root });
        await app.auth.login({});
        await app.shows('orders');
        expect(address()).toBe(wanted);
      });
    }
  }

  it('use the page to return to once', async () => {
    const app = await startApp({}, { at: '#/orders' });
    await app.auth.login({});
    await app.shows('orders');
    await app.auth.login({});
    await app.shows('home');
    expect(sessionStorage.length).toBe(0);
  });

  for (const [options, redirect] of [
    [{}, true],
    [{ logoutRedirect: false }],
    [{ logoutRedirect: '/orders' }],
    [{}, '/admin'],
  ]) {
    it(`leave a gated page at logout(${redirect}) with ${JSON.stringify(options)}, and keep no page to return to`, async () => {
      localStorage.aurelia_token = jwt();
      const app = await startApp(options, { at: '#/orders' });
      await app.auth.logout(redirect);
      await app.shows('login');
      expect(app.get(NextUrl).url).toBeNull();
    });
  }

  it('follow the redirect of a login: true stays, and a string wins over the page to return to', async () => {
    const app = await startApp({}, { at: '#/orders' });
    await app.auth.login({}, { redirect: true });
    expect([location.hash, app.get(NextUrl).url]).toEqual(['#/login', '/orders']);
    await app.auth.login({}, { redirect: 'about?a=%20' });
    await app.shows('about');
    expect([location.hash, app.get(NextUrl).url]).toEqual(['#/about?a=%20', null]);
  });

  for (const [claims, options, expected] of [
    [{ roles: ['a', 'admin'] }, {}, 'admin'],
    [{ roles: 'admin' }, {}, 'admin'],
    [{ roles: 'administrator' }, {}, 'home'],
    [{}, { forbiddenRoute: 'forbidden' }, 'forbidden'],
    [{ realm: { roles: ['admin'] } }, { rolesClaim: 'realm.roles' }, 'admin'],
    [{ 'https://app.example/roles': ['admin'] }, { rolesClaim: 'https://app.example/roles' }, 'admin'],
    [{ scope: 'read admin' }, { rolesClaim: ({ scope }) => scope.split(' ') }, 'admin'],
    [{}, { rolesClaim: ({ scope }) => scope.split(' ') }, 'home'],
    [{}, { loginRedirect: '/admin' }, 'home'],
    [{}, { loginRedirect: '/admin', forbiddenRoute: '/login' }, 'login'],
  ]) {
    it(`send ${JSON.stringify(claims)} with ${JSON.stringify(options)} from a role's page to ${expected}`, async () => {
      expect(await pageFor(claims, '#/admin', options)).toBe(expected);
    });
  }

  for (const [what, auth, expected] of [
    ['a predicate that holds', ({ level }) => level > 1, 'special'],
    ['a predicate that does not', ({ level }) => level > 2, 'home'],
    ['a predicate that throws', ({ missing }) => missing.deeper, 'home'],
    ['a predicate that returns a promise', async () => false, 'home'],
    ["a predicate that returns another library's promise", () => ({ then() {} }), 'home'],
    ['a misspelt rule', { role: ['x'] }, 'home'],
    ['auth: false', false, 'special'],
  ]) {
    it(`decide ${what} alike in the guard and the nav bar`, async () => {
      localStorage.aurelia_token = jwt({ level: 2 });
      const app = await startApp(
        {},
        {
          at: '#/special',
          routes: withRoutes({ route: 'special', name: 'special', title: 'Special', nav: true, auth }),
        },
      );
      expect([app.page(), app.nav().includes('Special')]).toEqual([expected, auth !== false && expected === 'special']);
    });
  }

  it('let settings.auth win over auth', async () => {
    expect(
      await pageFor(
        null,
        '#/open',
        {},
        withRoutes({ route: 'open', name: 'open', auth: true, settings: { auth: false } }),
      ),
    ).toBe('open');
  });

  it("need every level of a nested route to pass, a parent's predicate included", async () => {
    const children = [
      { route: 'open', name: 'open' },
      { route: 'staff', name: 'staff', auth: { roles: ['staff'] } },
    ];
    const routes = () => withRoutes({ route: 'area', moduleId: parentOf(children), auth: ({ member }) => member });
    expect([
      await pageFor(null, '#/area/open', {}, routes()),
      await pageFor({ roles: 'staff' }, '#/area/staff', {}, routes()),
      await pageFor({ member: true }, '#/area/staff', {}, routes()),
      await pageFor({ member: true, roles: 'staff' }, '#/area/staff', {}, routes()),
    ]).toEqual(['login', 'home', 'home', 'staff']);
  });

  it('stay where they are when every page to go to is refused', async () => {
    const app = await startApp({ loginRoute: '/admin' }, { at: '#/about' });
    await app.router.navigate('orders');
    expect([app.page(), location.hash]).toEqual(['about', '#/about']);
  });

  it('leave a gated page whose session ended while it was loading', async () => {
    let finishLoading;
    const Slow = withView(
      '<h1>slow</h1>',
      class {
        activate() {
          return new Promise((resolve) => {
            finishLoading = resolve;
          });
        }
      },
    );
    localStorage.aurelia_token = jwt();
    const app = await startApp({}, { routes: withRoutes({ route: 'slow', moduleId: moduleOf(Slow), auth: true }) });
    app.router.navigate('slow');
    await until(() => finishLoading);
    localStorage.clear();
    expect(app.auth.isAuthenticated()).toBeFalse();
    finishLoading();
    await app.shows('login');
  });

  for (const [at, root] of [['/shop/#/orders'], ['/shop/orders', '/shop/']]) {
    it(`read a redirect that begins with the app's sub-path, at ${at}`, async () => {
      localStorage.aurelia_token = jwt();
      const app = await startApp({ logoutRedirect: '/shop/', loginRedirect: '/shop/about' }, { at, root });
      await app.auth.logout();
      await app.shows('home');
      await app.auth.login({});
      await app.shows('about');
      expect(address()).toBe(at.replace('orders', 'about'));
    });
  }

  it('leave a gated page at logout even if logoutRedirect is no route', async () => {
    localStorage.aurelia_token = jwt();
    const app = await startApp({ logoutRedirect: '/nowhere' }, { at: '#/orders' });
    await until(() => !app.router.isNavigating);
    await app.auth.logout();
    await app.shows('login');
    expect(app.get(NextUrl).url).toBeNull();
  });

  it("let a subscriber's own navigation stand, as with aurelia-auth", async () => {
    const app = await startApp({}, { at: '#/login' });
    app.auth.on('auth:login', () => app.router.navigate('orders'));
    app.auth.on('auth:logout', () => app.router.navigate('about'));
    await app.auth.login({});
    await app.shows('orders');
    await app.auth.logout();
    await app.shows('about');
    expect(location.hash).toBe('#/about');
  });

  it('still lead to login after that page has once refused to be loaded', async () => {
    let asked = 0;
    const Login = withView(
      '<h1>login</h1>',
      class {
        canActivate() {
          return (asked += 1) > 1;
        }
      },
    );
    localStorage.aurelia_token = jwt();
    const app = await startApp(
      { loginRoute: '/shy' },
      { at: '#/orders', routes: withRoutes({ route: 'shy', moduleId: moduleOf(Login) }) },
    );
    localStorage.clear();
    app.auth.isAuthenticated();
    await until(() => asked && !app.router.isNavigating);
    await new Promise((settled) => setTimeout(settled));
    expect(app.host.querySelector('h1').checkVisibility()).toBeFalse();
    await app.router.navigate('admin');
    expect(app.page()).toBe('login');
  });

  it('are named as unguarded in an app without AuthorizeStep', async () => {
    await (await startApp({}, { at: '#/orders', steps: [] })).shows('orders');
    expect(logged).toEqual([['warn', jasmine.stringContaining('addAuthorizeStep(AuthorizeStep)')]]);
  });

  it('leave a page that the next user may not see', async () => {
    localStorage.aurelia_token = jwt({ roles: 'admin' });
    const app = await startApp({ forbiddenRoute: '/forbidden' }, { at: '#/admin' });
    await app.auth.login({}, { redirect: true });
    await app.shows('forbidden');
    expect(app.auth.hasRole('admin')).toBeFalse();
  });

  describe('with NextUrl', () => {
    it('keep the wanted page for an app that has its own guard', async () => {
      const app = await startApp({}, { at: '#/orders/1?a=b', steps: [NextUrl] });
      const nextUrl = app.get(NextUrl);
      await app.router.navigate('about');
      expect(nextUrl.url).toBe('/orders/1?a=b');
      nextUrl.clear();
      expect(nextUrl.url).toBeNull();
    });

    it('never give a page to return to that leaves the app', async () => {
      const nextUrl = (await startApp({}, { steps: [NextUrl, AuthorizeStep] })).get(NextUrl);
      const pieces = fc.constantFrom(
        '/',
        '\\',
        '#',
        '#/',
        '\t',
        '\n',
        ' ',
        '\0',
        'https:',
        'javascript:',
        'evil.test',
        '@',
        '.',
        '..',
        '%2f',
        '%2e',
        '?',
      );
      fc.assert(
        fc.property(fc.array(pieces, { minLength: 1 }), (parts) => {
          sessionStorage.aurelia_token_return = parts.join('');
          const { origin, pathname } = new URL(nextUrl.url, location.href);
          expect([origin, new URL(`/shop${nextUrl.url}`, origin).pathname.slice(0, 6), pathname.startsWith('//')])
            .withContext(JSON.stringify(parts))
            .toEqual([location.origin, '/shop/', false]);
        }),
        { seed: 5, numRuns: 2000 },
      );
    });
  });
});
