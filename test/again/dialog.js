// What <auth-dialog> shows, on both Aurelia versions.
import { account } from '../../src/features/account/index.ts';
import { Account } from '../../src/features/account/account.ts';
import { IdleLogout, idleLogout } from '../../src/features/idle/index.ts';
import { moveDate } from '../support/clock.js';
import { reply } from '../support/fake-backend.js';
import { until } from '../support/waiting.js';
import { DRAFT, fakeShop, optionsFor, starterOf } from './shop.js';

const WANTS_PASSWORD = () => reply(403, { code: 'confirm_identity' });

export function describeDialog(version) {
  const start = starterOf(version);
  const alertIn = (app) => until(() => app.dialog().querySelector('[role=alert]').textContent);
  const coversPage = (app) => {
    const { width, height } = app.dialog().getBoundingClientRect();
    return width >= document.documentElement.clientWidth && height >= innerHeight - 20;
  };

  describe(`${version.name}, <auth-dialog> after an expiry`, () => {
    let shop;
    beforeEach(() => {
      shop = fakeShop();
    });
    async function prompted(options, setup) {
      const app = await start(shop, optionsFor('jwt', options), setup);
      return Object.assign(app, await app.loseSession());
    }

    it('is modal, has a name, covers the page, and has the address filled in and no signup', async () => {
      const app = await prompted();
      const dialog = app.dialog();
      expect([dialog.matches(':modal'), dialog.getAttribute('aria-label')]).toEqual([true, 'Your session has ended']);
      expect([coversPage(app), getComputedStyle(dialog).backgroundColor]).toEqual([true, 'rgb(255, 255, 255)']);
      expect([dialog.querySelector('[name=email]').value, document.activeElement.name]).toEqual([
        'ada@example.test',
        'password',
      ]);
      expect(app.buttons()).toEqual(['Show password', 'Log in', 'Leave without saving']);
    });

    it('stays at Escape, and opens again if the browser closes it', async () => {
      const app = await prompted();
      app.escape();
      expect(app.dialog()).not.toBeNull();
      app.dialog().close();
      await until(app.dialog);
      expect([app.reason(), app.draft()]).toEqual(['expired', DRAFT]);
    });

    it('tells of a wrong password, and waits for the right one', async () => {
      const app = await prompted();
      app.enter('wrong');
      expect(await alertIn(app)).toContain('wrong');
      app.enter('secret');
      expect(await app.outcome).toBe(200);
      await app.expectBackAtWork();
    });

    it('asks for a second factor', async () => {
      const app = await prompted({ features: [account({ twoFactor: true })] });
      shop.on('POST /auth/login', { two_factor: true });
      shop.on('POST /auth/two-factor', () => shop.signIn('ada'));
      app.enter('secret');
      await until(() => document.activeElement.name === 'code');
      app.enter('123456');
      expect([await app.outcome, shop.last('POST /auth/two-factor').json]).toEqual([200, { code: '123456' }]);
      await app.expectBackAtWork();
    });

    it('takes a mailed code, and keeps remember: false', async () => {
      const app = await prompted({ features: [account({ emailLogin: true })] }, { how: { remember: false } });
      shop.on('POST /auth/email-code', {});
      shop.on('POST /auth/email-code/verify', () => shop.signIn('ada'));
      app.press('Log in by email');
      app.press('Send me a code');
      await until(() => document.activeElement.name === 'code');
      app.enter('abc');
      expect([await app.outcome, localStorage.aurelia_token]).toEqual([200, undefined]);
      expect(shop.last('POST /auth/email-code/verify').json).toEqual({ email: 'ada@example.test', code: 'abc' });
      await app.expectBackAtWork();
    });

    it('posts the slot `fields`, at each prompt', async () => {
      const markup = '<auth-dialog><input slot="fields" au-slot="fields" name="captcha" value="x7"></auth-dialog>';
      const app = await prompted({}, { markup });
      for (const prompt of [async () => app, app.loseSession]) {
        const { outcome } = await prompt();
        app.enter('secret');
        expect([await outcome, shop.last('POST /auth/login').json.captcha]).toEqual([200, 'x7']);
        await app.expectBackAtWork();
        expect(app.host.querySelector('[name=captcha]').getClientRects().length).toBe(0);
      }
    });

    it('sends a waiting request with the CSRF token that the new login has set', async () => {
      const setCookie = (value) => (document.cookie = `xsrf=${value}; path=/${value ? '' : '; max-age=0'}`);
      setCookie('old');
      const app = await prompted({ csrf: { cookie: 'xsrf', header: 'X-CSRF' } });
      shop.on('POST /auth/login', () => (setCookie('new'), shop.signIn('ada')));
      app.enter('secret');
      await app.outcome;
      setCookie('');
      expect(shop.asked('POST /api/orders').map(({ headers }) => headers['x-csrf'])).toEqual(['old', 'new']);
    });

    it("and a change of the profile with the body's new one", async () => {
      let serial = 0;
      shop.on('GET /csrf', () => ({ token: `t${(serial += 1)}` }));
      const app = await start(
        shop,
        optionsFor('jwt', { csrf: { url: '/csrf', responseProp: 'token', field: 'csrf' } }),
      );
      shop.on(
        'PUT /auth/me',
        shop.asUser(() => ({})),
      );
      shop.revoke();
      const saving = app.auth.updateMe({ name: 'Ada King' });
      await until(app.dialog);
      app.enter('secret');
      await saving;
      expect(shop.last('PUT /auth/me').json).toEqual({ name: 'Ada King', csrf: `t${serial}` });
    });

    for (const [name, saves] of [
      ['ada', 1],
      ['bob', 0],
    ])
      it(`keeps a change of the profile for its own user alone: ${name}`, async () => {
        const app = await start(shop, optionsFor('jwt'));
        const saved = [];
        shop.on(
          'PUT /auth/me',
          shop.asUser((user) => saved.push(user)),
        );
        shop.revoke();
        const saving = app.auth.updateMe({ name: 'Ada King' }).catch(() => undefined);
        await until(app.dialog);
        await app.logIn(name);
        await saving;
        expect(saved).toEqual(Array(saves).fill('ada'));
      });

    it("takes the app's texts, fields and classes, and shows a text as text", async () => {
      const markup = `<auth-dialog texts.bind="{ dialogExpiredTitle: '<b>Ende</b>', loginSubmit: 'Weiter' }"
        fields.bind="{ password: 'pin' }" classes.bind="{ submit: 'btn' }"></auth-dialog>`;
      const app = await prompted({}, { markup });
      const textOf = (selector) => app.dialog().querySelector(selector).textContent;
      expect([textOf('.auth-title'), textOf('.btn'), document.activeElement.name]).toEqual([
        '<b>Ende</b>',
        'Weiter',
        'pin',
      ]);
      expect(app.logged).toEqual([]);
    });
  });

  for (const kind of ['jwt', 'cookie'])
    describe(`${version.name}, <auth-dialog> when a backend wants the password, in a session held by ${kind},`, () => {
      let shop;
      beforeEach(() => {
        shop = fakeShop(kind);
        shop.on('POST /auth/confirm-password', ({ json }) => {
          if (json.password !== 'secret') return reply(401, {});
          shop.on('POST /api/orders', shop.takeOrder);
          return {};
        });
      });
      async function prompted(flows = { confirmIdentity: true }) {
        const readFailure = jasmine.createSpy();
        const app = await start(shop, optionsFor(kind, { features: [account(flows)], readFailure }));
        readFailure.calls.reset();
        shop.on('POST /api/orders', WANTS_PASSWORD);
        const outcomes = Promise.all([app.order('lemons'), app.order('limes')]);
        // A refusal that is read only after the user's answer would be a new demand.
        await until(() => app.dialog() && readFailure.calls.count() === 2);
        return Object.assign(app, { outcomes });
      }

      it('asks for it alone, with the page in sight, and then sends the refused requests', async () => {
        const app = await prompted();
        expect([app.reason(), app.auth.authenticated, coversPage(app)]).toEqual(['confirm', true, false]);
        expect((await app.http.fetch('/auth/me')).status).toBe(200);
        app.enter('wrong');
        expect(await alertIn(app)).toBe('That password is wrong.');
        app.enter('secret');
        expect([await app.outcomes, shop.orders.length]).toEqual([[200, 200], 2]);
        await app.expectBackAtWork();
        expect([shop.asked('POST /auth/login').length, document.activeElement.localName]).toEqual([1, 'textarea']);
      });

      it('hands each caller its reply at Escape', async () => {
        const app = await prompted();
        app.escape();
        expect(await app.outcomes).toEqual([403, 403]);
        await app.expectBackAtWork();
      });

      it('gives up at a navigation', async () => {
        const app = await prompted();
        await app.go('/');
        await app.shows('home');
        expect([await app.outcomes, app.dialog()]).toEqual([[403, 403], null]);
      });

      it('does not ask twice for one request', async () => {
        const app = await prompted();
        shop.on('POST /auth/confirm-password', {});
        app.enter('secret');
        expect(await app.outcomes).toEqual([403, 403]);
        await app.expectBackAtWork();
      });

      it('is a sign-in without the step confirmIdentity', async () => {
        const app = await prompted({});
        shop.on('POST /api/orders', shop.takeOrder);
        app.enter('secret');
        expect([await app.outcomes, shop.asked('POST /auth/login').length]).toEqual([[200, 200], 2]);
        await app.expectBackAtWork();
      });

      it('sends nothing for another user who signs in', async () => {
        const app = await prompted({});
        shop.on('POST /api/orders', shop.takeOrder);
        await app.logIn('bob');
        await until(() => app.draft() === '' && !app.dialog());
        expect([await app.outcomes, shop.orders]).toEqual([[403, 403], []]);
      });

      it('hides the page if the session ends meanwhile, and still sends the requests', async () => {
        const app = await prompted();
        shop.revoke();
        app.enter('wrong');
        await until(() => app.reason() === 'expired' && coversPage(app));
        shop.on('POST /api/orders', shop.takeOrder);
        app.enter('secret');
        expect(await app.outcomes).toEqual([200, 200]);
        await app.expectBackAtWork();
      });

      for (const confirmIdentity of [true, false])
        it(`carries a change of the account through, with confirmIdentity ${confirmIdentity}`, async () => {
          const flows = { confirmIdentity, manage: { twoFactor: true } };
          const app = await start(shop, optionsFor(kind, { features: [account(flows)] }));
          shop.on('POST /auth/two-factor/setup', WANTS_PASSWORD);
          const setUp = app.get(Account).setUpTwoFactor();
          await until(app.dialog);
          shop.on(
            'POST /auth/two-factor/setup',
            shop.asUser(() => ({ secret: 'ABCD' })),
          );
          app.enter('secret');
          expect((await setUp).secret).toBe('ABCD');
        });
    });

  describe(`${version.name}, <auth-dialog> and an idle user:`, () => {
    let shop;
    let move;
    beforeEach(() => {
      shop = fakeShop();
      move = moveDate();
    });
    const idle = () => idleLogout({ afterSeconds: 600 });
    function wakeAfter(seconds) {
      move(seconds * 1000);
      dispatchEvent(new Event('focus'));
    }
    async function warned(options) {
      const app = await start(shop, options);
      wakeAfter(550);
      await until(app.dialog);
      return app;
    }

    for (const [name, stay] of [
      ['its button', () => document.activeElement.click()],
      ['Escape', (app) => app.escape()],
      ['stay()', (app) => app.get(IdleLogout).stay()],
    ])
      it(`it counts down with no signInAgain(), and ${name} stays`, async () => {
        const app = await warned({ features: [idle()] });
        const seconds = () => Number(/\d+/.exec(app.dialog().querySelector('[role=timer]').textContent));
        expect([app.dialog().getAttribute('role'), seconds() > 30]).toEqual(['alertdialog', true]);
        wakeAfter(20);
        await until(() => seconds() <= 30);
        await stay(app);
        await app.expectBackAtWork();
        expect(app.get(IdleLogout).secondsLeft).toBeNull();
      });

    it('its other button logs out', async () => {
      const app = await warned({ features: [idle()] });
      app.press('Log out');
      await app.shows('home');
      expect([app.auth.authenticated, app.dialog()]).toEqual([false, null]);
    });

    it('the page is left when the time is up', async () => {
      const app = await warned(optionsFor('jwt', { features: [idle()] }));
      wakeAfter(60);
      await app.shows('login');
      expect([app.reason(), app.dialog()]).toEqual([null, null]);
    });

    it('so is a page that an expiry has kept', async () => {
      const app = await start(shop, optionsFor('jwt', { features: [idle()] }));
      wakeAfter(300);
      const { outcome } = await app.loseSession();
      wakeAfter(290);
      expect(app.reason()).toBe('expired');
      wakeAfter(20);
      await app.shows('login');
      expect([await outcome, app.dialog(), app.draft()]).toEqual([401, null, undefined]);
    });

    it('the page is kept with afterIdle', async () => {
      const app = await warned(optionsFor('jwt', { features: [idle()], again: { afterIdle: true } }));
      wakeAfter(60);
      await until(() => document.activeElement.name === 'password');
      expect([app.reason(), coversPage(app)]).toEqual(['idle', true]);
      app.enter('secret');
      await app.expectBackAtWork();
      expect(document.activeElement.localName).toBe('textarea');
    });
  });
}
