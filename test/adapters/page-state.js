// The page shows what is so now, on both Aurelia versions.
import { fakeBackend } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { sleep, until } from '../support/waiting.js';

const routes = [
  { path: '', name: 'home' },
  { path: 'login', name: 'login' },
  { path: 'order/:id', name: 'order', auth: true },
  { path: 'shop', name: 'shop', children: [{ path: 'till', name: 'till', auth: true }] },
];

/** What this tab sees when another stores a session. */
function storeFromAnotherTab(claims) {
  localStorage.setItem('aurelia_token', jwt(claims));
  dispatchEvent(new StorageEvent('storage', { key: 'aurelia_token' }));
}

export function describePageState(version, startApp) {
  const heading = (app) => app.host.querySelector('h1');
  const address = () => location.href.slice(location.origin.length);

  let backend;

  function logIn(app, claims) {
    backend.on('POST /auth/login', { token: jwt(claims) });
    return app.auth.login('a', 'b');
  }

  describe(`${version}:`, () => {
    beforeEach(() => {
      backend = fakeBackend();
    });

    for (const [at, name, root] of [
      ['/#/order/7?tab=paid', 'order'],
      ['/#/shop/till', 'till'],
      ['/app/order/7?tab=paid#total', 'order', '/app/'],
    ]) {
      it(`loads ${at} afresh when another user signs in from a second tab`, async () => {
        localStorage.setItem('aurelia_token', jwt({ sub: 'first' }));
        const app = await startApp({}, { routes, at, root });
        await app.shows(name);
        const [firstUsersPage, entries] = [heading(app), history.length];
        storeFromAnotherTab({ sub: 'second' });
        await until(() => heading(app) && heading(app) !== firstUsersPage);
        await app.shows(name);
        expect([address(), history.length]).toEqual([at, entries]);
      });
    }

    it('keeps the page when the same user signs in from a second tab', async () => {
      localStorage.setItem('aurelia_token', jwt({ sub: 'first' }));
      const app = await startApp({}, { routes, at: '/#/order/7' });
      await app.shows('order');
      const page = heading(app);
      storeFromAnotherTab({ sub: 'first', again: true });
      await until(() => app.auth.claims.again);
      await sleep(50);
      expect(heading(app)).toBe(page);
    });

    it("returns to a deep link's anchor under pushState", async () => {
      const app = await startApp({}, { routes, root: '/app/', at: '/app/order/7?tab=paid#total' });
      await app.shows('login');
      expect([address(), app.nextUrl().url]).toEqual(['/app/login', '/order/7?tab=paid#total']);
      await logIn(app);
      await app.shows('order');
      expect(address()).toBe('/app/order/7?tab=paid#total');
    });

    it('takes a signed-in visitor of the login page on to the anchor that was wanted', async () => {
      const before = await startApp({}, { routes, root: '/app/', at: '/app/order/7#total' });
      await before.shows('login');
      await before.stop();
      localStorage.setItem('aurelia_token', jwt());
      await (await startApp({}, { routes, root: '/app/', at: '/app/login' })).shows('order');
      expect(address()).toBe('/app/order/7#total');
    });

    it('shows the wanted page after a sign-in in the instant that the login page appears', async () => {
      const app = await startApp({}, { routes, at: '/#/order/7' });
      await app.auth.setSession({ token: jwt() });
      await app.shows('order');
      expect(address()).toBe('/#/order/7');
    });

    it('shows parts of a view by authAllows, and follows the session', async () => {
      const markup = `<b if.bind="true | authAllows">member</b> <b if.bind="false | authAllows">guest</b>
        <b if.bind="{ roles: ['admin'] } | authAllows">admin</b> <b if.bind="{ roles: ['staff'] } | authAllows">staff</b>`;
      const app = await startApp({}, { routes, markup });
      const shown = () => [...app.host.querySelectorAll('b')].map(({ textContent }) => textContent).join();
      expect(shown()).toBe('guest');
      await logIn(app, { roles: ['admin'] });
      await until(() => shown() === 'member,admin');
      await app.auth.logout();
      await until(() => shown() === 'guest');
    });
  });
}
