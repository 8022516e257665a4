// What becomes of the page and its requests when the session ends, on both Aurelia versions.
import { signInAgain } from '../../src/features/again/index.ts';
import { expireToken } from '../support/clock.js';
import { reply } from '../support/fake-backend.js';
import { failure, sleep, until } from '../support/waiting.js';
import { DRAFT, fakeShop, optionsFor, starterOf } from './shop.js';

export function describeExpiry(version) {
  const start = starterOf(version);

  for (const kind of ['jwt', 'opaque', 'cookie'])
    for (const lean of [undefined, version.lean])
      describe(`${version.name}${lean ? ', lean' : ''}, signInAgain() in a session held by ${kind}:`, () => {
        let shop;
        let app;
        beforeEach(async () => {
          shop = fakeShop(kind);
          app = await start(shop, optionsFor(kind, { lean }), { entry: lean });
        });

        it('keeps the draft, and sends each request once when its user is back', async () => {
          const { outcome } = await app.loseSession();
          const later = [app.order('limes'), app.order('figs', {}, app.auth)];
          expect(app.again().pending).toEqual({ reason: 'expired', identifier: 'ada@example.test' });
          expect([app.auth.authenticated, app.published('auth:expired').length]).toEqual([false, 1]);
          const errors = app.published('auth:error').length;
          app.enter('secret');
          expect(await Promise.all([outcome, ...later])).toEqual([200, 200, 200]);
          await app.expectBackAtWork();
          expect(shop.orders.sort()).toEqual(['ada: figs', 'ada: lemons', 'ada: limes']);
          expect(shop.asked('POST /api/orders').length).toBe(4);
          expect([app.published('auth:login').length, app.published('auth:error').length]).toEqual([2, errors]);
          expect(document.activeElement.localName).toBe('textarea');
        });

        it('gives another user a fresh page, and none of the requests', async () => {
          const { outcome } = await app.loseSession();
          const later = app.order('limes');
          await app.logIn('bob');
          expect(await Promise.all([outcome, later])).toEqual([401, 'aborted']);
          await until(() => app.draft() === '' && !app.dialog());
          expect([shop.asked('POST /api/orders').length, location.hash]).toEqual([1, '#/order/7']);
        });
      });

  describe(`${version.name}, signInAgain():`, () => {
    let shop;
    beforeEach(() => {
      shop = fakeShop();
    });
    const atWork = (options, setup) => start(shop, optionsFor('jwt', options), setup);

    const waysOut = {
      'cancel()': [(app) => app.again().cancel(), 'login'],
      "the dialog's button": [(app) => app.press('Leave without saving'), 'login'],
      'a logout': [(app) => app.auth.logout(), 'home'],
      'a navigation to an open page': [(app) => app.go('/'), 'home'],
      'a navigation to a gated page': [(app) => app.go('/order/8'), 'login'],
    };
    for (const [name, [giveUp, page]] of Object.entries(waysOut))
      it(`gives up at ${name}, and sends nothing after the next login`, async () => {
        const app = await atWork();
        const { outcome } = await app.loseSession();
        const later = app.order('limes');
        // By now it has passed the client's interceptors, and waits.
        await sleep(0);
        await giveUp(app);
        expect(await Promise.all([outcome, later])).toEqual([401, 'aborted']);
        await app.shows(page);
        expect([app.reason(), app.dialog(), app.draft()]).toEqual([null, null, undefined]);
        await app.logIn('ada');
        expect([await app.order('figs'), shop.orders]).toEqual([200, ['ada: figs']]);
      });

    it('leaves a page that refuses to be left, once the user gives up', async () => {
      class Page {
        canDeactivate = () => false;
        canUnload = () => false;
      }
      const app = await atWork({}, { Page });
      await app.loseSession();
      app.again().cancel();
      await app.shows('login');
      expect(app.draft()).toBeUndefined();
    });

    it('does not cover the open page of a navigation that finds the session over', async () => {
      const app = await atWork();
      expireToken(app.auth);
      await app.go('/');
      await app.shows('home');
      await until(() => !app.reason() && !app.dialog());
      expect(app.auth.authenticated).toBe(false);
    });

    it('holds a request whose renewal is refused before it is sent', async () => {
      const app = await atWork({ refreshTokenUrl: '/auth/refresh' });
      expireToken(app.auth);
      const outcome = app.order();
      await until(app.dialog);
      app.enter('secret');
      expect([await outcome, shop.asked('POST /api/orders').length]).toEqual([200, 1]);
      await app.expectBackAtWork();
    });

    for (const [name, status, orders] of [
      ['ada', 200, ['ada: lemons', 'ada: slow']],
      ['bob', 401, []],
    ])
      it(`answers ${status} to a request whose 401 comes after ${name} has signed in`, async () => {
        const app = await atWork();
        const held = shop.hold('POST /api/orders');
        const slow = app.order('slow');
        await until(() => held.length);
        shop.on('POST /api/orders', shop.takeOrder);
        const { outcome } = await app.loseSession();
        await app.logIn(name);
        await outcome;
        held[0](reply(401, {}));
        expect([await slow, shop.orders]).toEqual([status, orders]);
      });

    it('gives its caller the 401 of a request that the new session is refused too', async () => {
      const app = await atWork();
      shop.on('POST /api/orders', reply(401, {}));
      const { outcome } = await app.loseSession();
      app.enter('secret');
      expect([await outcome, shop.asked('POST /api/orders').length]).toEqual([401, 2]);
    });

    it("applies the page's rules again to the user who is back", async () => {
      shop.on('POST /auth/login', () => shop.signIn('ada', { roles: ['clerk'] }));
      const app = await atWork({}, { auth: { roles: ['clerk'] } });
      await app.loseSession();
      shop.on('POST /auth/login', () => shop.signIn('ada'));
      app.enter('secret');
      await app.shows('home');
      expect(app.auth.authenticated).toBe(true);
    });

    it('holds 100 requests, turns later ones away, and has room again when one is aborted', async () => {
      const app = await atWork();
      const { outcome } = await app.loseSession();
      const cancelled = new AbortController();
      const leaving = app.order('cancelled', { signal: cancelled.signal });
      const polls = Array.from({ length: 98 }, () => app.order('poll'));
      expect(await app.order('one too many')).toBe('aborted');
      cancelled.abort();
      expect(await leaving).toBe('AbortError');
      const last = app.order('last');
      app.enter('secret');
      expect(await Promise.all([outcome, ...polls, last])).toEqual(Array(100).fill(200));
      expect(new Set(shop.orders)).toEqual(new Set(['ada: lemons', 'ada: poll', 'ada: last']));
    });

    it('lets a request wait no longer than signInTimeoutSeconds, and the page for as long as it takes', async () => {
      const app = await atWork({ signInTimeoutSeconds: 0.05 });
      const { outcome } = await app.loseSession();
      const { code, message } = await failure(app.http.fetch('/api/orders'));
      expect([await outcome, code, app.reason()]).toEqual([401, 'aborted', 'expired']);
      expect(message).toContain('signInTimeoutSeconds');
      app.enter('secret');
      await app.expectBackAtWork();
    });

    it('does not hold a request to another site, or one with a header of its own', async () => {
      const app = await atWork();
      await app.loseSession();
      expect((await app.http.fetch('https://other.example.test/news')).status).toBe(404);
      expect(await app.order('{}', { headers: { Authorization: 'Basic a' } })).toBe(401);
    });

    it('does not prompt on an open page', async () => {
      const app = await atWork();
      await app.go('/');
      await app.shows('home');
      shop.revoke();
      expect([await app.order(), app.auth.authenticated, app.reason()]).toEqual([401, false, null]);
    });

    it('does not prompt at a logout', async () => {
      const app = await atWork();
      await app.auth.logout();
      expect([app.reason(), app.dialog(), await app.order()]).toEqual([null, null, 401]);
    });

    it('leaves the page and warns, with no dialog', async () => {
      const app = await atWork({}, { markup: '' });
      shop.revoke();
      expect(await app.order()).toBe(401);
      await app.shows('login');
      expect(app.logged).toEqual([['warn', jasmine.stringContaining('<auth-dialog>')]]);
    });

    it('leaves the page and warns, with a dialog that cannot be seen', async () => {
      const app = await atWork({}, { markup: '<div hidden><auth-dialog></auth-dialog></div>' });
      shop.revoke();
      expect(await app.order()).toBe(401);
      await app.shows('login');
      expect(app.logged).toEqual([['warn', jasmine.stringContaining('hidden')]]);
    });

    it("serves the app's own dialog, and keeps remember: false for its login", async () => {
      const app = await atWork({ again: { ownDialog: true } }, { markup: '', how: { remember: false } });
      shop.revoke();
      const outcome = app.order();
      await until(app.reason);
      expect((await failure(app.again().confirm('wrong'))).status).toBe(401);
      expect([app.reason(), app.draft()]).toEqual(['expired', DRAFT]);
      await app.again().confirm('secret');
      expect([await outcome, localStorage.aurelia_token]).toEqual([200, undefined]);
      await app.expectBackAtWork();
      expect((await failure(app.again().confirm('secret'))).code).toBe('config');
    });

    it('names an option that is no boolean', () => {
      expect(() => signInAgain({ afterIdle: 'yes' })).toThrowError(/afterIdle/);
    });
  });

  describe(`${version.name}, signInAgain() where`, () => {
    it('nothing names the user: it warns, and loads the page afresh', async () => {
      const shop = fakeShop('opaque');
      const app = await start(shop, optionsFor('jwt'));
      const { outcome } = await app.loseSession();
      await app.logIn('ada');
      await until(() => app.draft() === '' && !app.dialog());
      expect([await outcome, shop.orders]).toEqual([401, []]);
      expect(app.logged).toEqual([['warn', jasmine.stringContaining('names no user')]]);
    });

    it('only the profile names the user: the page stays hidden until that is there', async () => {
      const shop = fakeShop('opaque');
      const app = await start(shop, optionsFor('opaque'));
      const { outcome } = await app.loseSession();
      const profiles = shop.hold('GET /auth/me');
      app.enter('secret');
      await until(() => profiles.length);
      const later = app.order('limes');
      await sleep(0);
      expect([app.dialog().offsetWidth, shop.orders]).toEqual([document.documentElement.clientWidth, []]);
      profiles[0]({ id: 'ada' });
      expect(await Promise.all([outcome, later])).toEqual([200, 200]);
      await app.expectBackAtWork();
    });

    for (const remember of [true, false])
      it(`the server decides how long a cookie lasts: it posts remember ${remember} again`, async () => {
        const shop = fakeShop('cookie');
        const options = optionsFor('cookie', { backend: { fields: { remember: 'stay' } } });
        const app = await start(shop, options, { how: { remember } });
        await app.loseSession();
        app.enter('secret');
        await app.expectBackAtWork();
        expect(shop.last('POST /auth/login').json.stay).toBe(remember);
      });
  });
}
