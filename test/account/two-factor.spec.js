import { ALL_FLOWS, STARTERS, traces } from './apps.js';
import { Account, account } from '../../src/features/account/index.ts';
import { fakeClock } from '../support/clock.js';
import { fakeBackend, offline, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure, until } from '../support/waiting.js';

const CHALLENGE = { two_factor: true, challenge: 'c1' };
const VERIFY = 'POST /auth/two-factor';

for (const [version, start] of Object.entries(STARTERS)) {
  describe(`a second factor on ${version}`, () => {
    let backend;
    let tokens;

    beforeEach(() => {
      backend = fakeBackend();
      tokens = { access_token: jwt({ sub: 'ada' }), refresh_token: 'refresh-1' };
      backend.on('POST /auth/login', CHALLENGE);
      backend.on(VERIFY, ({ json }) => (json.code === '123456' ? tokens : reply(400, { message: 'Wrong.' })));
    });

    async function startWith({ twoFactor = true, ...options } = {}, setup = undefined) {
      const app = await start({ features: [account({ ...ALL_FLOWS, twoFactor })], ...options }, setup);
      return Object.assign(app, { account: app.get(Account) });
    }

    async function challenged(options, loginOptions) {
      const app = await startWith(options);
      expect((await failure(app.auth.login('ada', 'the-password', loginOptions))).code).toBe('second_factor');
      return app;
    }

    it('stops a login, and then finishes it as a login', async () => {
      const app = await startWith({}, { at: '/#/orders' });
      await app.shows('login');
      const error = await failure(app.auth.login('ada', 'the-password'));
      const challenge = { kind: 'twoFactor', body: CHALLENGE };
      expect([error.code, app.auth.authenticated, app.account.challenge]).toEqual(['second_factor', false, challenge]);
      expect([app.published('auth:challenge'), app.published('auth:error'), app.logged]).toEqual([[challenge], [], []]);

      const seenByLogin = [];
      app.auth.on('auth:login', () => seenByLogin.push(app.account.challenge));
      expect(await app.account.verifyCode(' 123\u00a0456\n')).toEqual(tokens);
      expect(backend.last(VERIFY).json).toEqual({ code: '123456', challenge: 'c1' });
      expect([app.auth.getRefreshToken(), app.published('auth:login'), seenByLogin]).toEqual([
        'refresh-1',
        [tokens],
        [null],
      ]);
      await app.shows('orders');
    });

    it('shows in a binding', async () => {
      const app = await startWith({}, { markup: '<p>${account.challenge.kind}</p>' });
      app.shell().account = app.account;
      const shown = () => app.host.querySelector('p').textContent;
      await failure(app.auth.login('ada', 'the-password'));
      await until(() => shown() === 'twoFactor');
      app.account.cancel();
      await until(() => shown() !== 'twoFactor');
      expect(shown()).toBe('');
    });

    for (const status of [200, 401, 403]) {
      it(`takes no token from a challenge with status ${status}, and leaves no secret behind`, async () => {
        const halfWay = { data: { jwt: 'half-way-1' }, refresh_token: 'half-way-2', meta: { mfaToken: 'half-way-3' } };
        backend.on('POST /auth/login', reply(status, { ...CHALLENGE, ...halfWay }));
        const app = await startWith({ responseTokenProp: (body) => body.data.jwt });
        const error = await failure(app.auth.login('ada', 'the-password'));
        await failure(app.account.verifyCode('999888'));
        expect([error.code, app.auth.authenticated]).toEqual(['second_factor', false]);
        expect(app.account.challenge.body).toEqual({ ...CHALLENGE, data: {}, meta: {} });
        expect(traces(app) + JSON.stringify([error.body, app.account])).not.toMatch(/half-way|the-password|999888/);
      });
    }

    it('leaves the present session alone until the code is right', async () => {
      const app = await startWith();
      app.auth.setToken(jwt({ sub: 'bob' }));
      await failure(app.auth.login('ada', 'the-password'));
      backend.on(VERIFY, reply(401));
      await failure(app.account.verifyCode('000000'));
      expect(app.auth.claims.sub).toBe('bob');
      backend.on(VERIFY, tokens);
      await app.account.verifyCode('123456');
      expect(app.auth.claims.sub).toBe('ada');
    });

    it("keeps the login's remember and redirect, but not its signal", async () => {
      const page = new AbortController();
      const app = await challenged({}, { remember: false, redirect: '/about', signal: page.signal });
      page.abort();
      await app.account.verifyCode('123456');
      await app.shows('about');
      expect(JSON.stringify({ ...localStorage })).not.toContain(tokens.access_token);
      expect(JSON.stringify({ ...sessionStorage })).toContain(tokens.access_token);
    });

    it('takes a remember and a redirect of its own', async () => {
      const app = await challenged({}, { remember: false, redirect: '/about' });
      await app.account.verifyCode('123456', { remember: true, redirect: '/orders' });
      await app.shows('orders');
      expect(JSON.stringify({ ...localStorage })).toContain(tokens.access_token);
    });

    it('sends a recovery code, with more fields', async () => {
      const app = await challenged();
      backend.on(VERIFY, tokens);
      await app.account.verifyCode('ab-cd', { recovery: true, fields: { trust: true } });
      expect(backend.last(VERIFY).json).toEqual({ recovery_code: 'ab-cd', challenge: 'c1', trust: true });
    });

    it('has the code sent, even if the reply repeats the challenge', async () => {
      const app = await challenged();
      backend.on('POST /auth/two-factor/send', CHALLENGE);
      await app.account.sendCode('sms');
      expect(backend.last('POST /auth/two-factor/send').json).toEqual({ challenge: 'c1', method: 'sms' });
    });

    for (const [what, answer, expected] of [
      ['a wrong code', () => reply(400), ['http', 400]],
      ['a locked account', () => reply(429), ['http', 429]],
      ['the same challenge again', () => ({ two_factor: true, access_token: 'half-way' }), ['http', 200]],
      ["a server's fallback page", () => reply(200, '<html></html>'), ['http', 200]],
      ['a lost connection', offline, ['network', undefined]],
    ]) {
      it(`keeps the challenge after ${what}`, async () => {
        const app = await challenged();
        backend.on(VERIFY, answer);
        const error = await failure(app.account.verifyCode('000000'));
        expect([error.code, error.status]).toEqual(expected);
        expect([app.auth.authenticated, app.published('auth:error')]).toEqual([false, [error]]);
        expect(app.published('auth:challenge').length).toBe(1);
        backend.on(VERIFY, tokens);
        await app.account.verifyCode('123456');
        expect([backend.last(VERIFY).json.challenge, app.auth.authenticated]).toEqual(['c1', true]);
      });
    }

    it('sends the newest challenge, where each wrong code brings one', async () => {
      const app = await challenged();
      backend.on(VERIFY, reply(401, { two_factor: true, challenge: 'c2' }));
      await failure(app.account.verifyCode('000000'));
      await failure(app.account.verifyCode('000001'));
      expect(backend.last(VERIFY).json.challenge).toBe('c2');
    });

    for (const [route, call] of [
      [VERIFY, (service) => service.verifyCode('123456')],
      ['POST /auth/two-factor/send', (service) => service.sendCode()],
    ]) {
      it(`ends the challenge when ${route} says that it is over`, async () => {
        const app = await challenged();
        backend.on(route, reply(410, { message: 'Start again.' }));
        const { code, status, body } = await failure(call(app.account));
        expect([code, status, body.message, app.account.challenge]).toEqual([
          'session_expired',
          410,
          'Start again.',
          null,
        ]);
      });
    }

    it('refuses an empty code, or one that is no string, without a request', async () => {
      const app = await challenged();
      for (const code of ['', '  ', undefined, null, 123456]) {
        expect((await failure(app.account.verifyCode(code))).message).toBe(
          'The code must be a string that is not empty.',
        );
      }
      expect([backend.asked(VERIFY), app.account.challenge.kind]).toEqual([[], 'twoFactor']);
    });

    it('makes one request of a double submit', async () => {
      const app = await challenged();
      const both = await Promise.all([app.account.verifyCode('123456'), app.account.verifyCode('123 456')]);
      expect([both, backend.asked(VERIFY).length, app.published('auth:login').length]).toEqual([
        [tokens, tokens],
        1,
        1,
      ]);
    });

    it('does not take a new try for the double of a cancelled one', async () => {
      const app = await challenged();
      const first = new AbortController();
      const cancelled = failure(app.account.verifyCode('123456', { signal: first.signal }));
      first.abort();
      await app.account.verifyCode('123456', { signal: new AbortController().signal });
      expect([(await cancelled).code, app.auth.authenticated]).toEqual(['aborted', true]);
    });

    it('has no challenge after a reload', async () => {
      await (await challenged()).stop();
      const { account: service } = await startWith();
      expect(service.challenge).toBeNull();
      expect((await failure(service.verifyCode('123456'))).code).toBe('session_expired');
      expect((await failure(service.sendCode())).code).toBe('session_expired');
    });

    for (const [what, end] of [
      ['cancel()', (app) => app.account.cancel()],
      ['a logout', (app) => app.auth.logout()],
      ['another sign-in', (app) => app.auth.setToken(jwt({ sub: 'bob' }))],
    ]) {
      it(`is ended by ${what}, with the check under way`, async () => {
        const app = await challenged();
        const waiting = backend.hold(VERIFY);
        const check = failure(app.account.verifyCode('123456'));
        await until(() => waiting.length);
        await end(app);
        waiting[0](tokens);
        expect([(await check).code, app.account.challenge]).toEqual(['aborted', null]);
        expect(app.auth.claims?.sub).not.toBe('ada');
        expect((await failure(app.account.verifyCode('123456'))).code).toBe('session_expired');
      });
    }

    it('opens no challenge for a login that a logout has overtaken', async () => {
      const app = await startWith();
      const waiting = backend.hold('POST /auth/login');
      const login = failure(app.auth.login('ada', 'the-password'));
      await until(() => waiting.length);
      await app.auth.logout();
      waiting[0](CHALLENGE);
      expect([(await login).code, app.account.challenge]).toEqual(['aborted', null]);
    });

    for (const way of ['pass', 'sleep']) {
      it(`runs out after signInTimeoutSeconds ${way === 'sleep' ? 'of sleep' : 'of waiting'}`, async () => {
        const app = await startWith({ signInTimeoutSeconds: 60 });
        const clock = fakeClock();
        try {
          await failure(app.auth.login('ada', 'the-password'));
          await clock.pass(59_000);
          expect(app.account.challenge).not.toBeNull();
          await clock[way](1000);
          if (way === 'pass') expect(app.account.challenge).toBeNull();
          expect((await failure(app.account.verifyCode('123456'))).code).toBe('session_expired');
        } finally {
          clock.uninstall();
        }
      });
    }

    it('also stops a signup, and setSession', async () => {
      const app = await startWith();
      expect((await failure(app.auth.setSession({ ...CHALLENGE, ...tokens }))).code).toBe('second_factor');
      backend.on('POST /auth/signup', CHALLENGE);
      expect((await failure(app.auth.signup({ email: 'ada' }))).code).toBe('second_factor');
      await app.account.verifyCode('123456');
      expect([app.published('auth:signup'), app.published('auth:login')]).toEqual([[tokens], []]);
    });

    it('works in a cookie session', async () => {
      backend.on('GET /auth/me', reply(401));
      const app = await challenged({ session: 'cookie' });
      backend.on(VERIFY, () => {
        backend.on('GET /auth/me', { name: 'Ada' });
        return reply(204);
      });
      await app.account.verifyCode('123456');
      expect([app.auth.claims, backend.last(VERIFY).credentials]).toEqual([{ name: 'Ada' }, 'include']);
    });

    for (const [form, make] of [
      ['an object', () => ({ user: 'ada', password: 'p&w d' })],
      ['an encoded form', () => 'user=ada&password=p%26w+d'],
      ['URLSearchParams', () => new URLSearchParams({ user: 'ada', password: 'p&w d' })],
    ]) {
      it(`gives a step the credentials that were posted as ${form}`, async () => {
        const verify = { body: ({ credentials, code }) => ({ ...credentials, code }) };
        const app = await startWith({ twoFactor: { verify } });
        const posted = make();
        await failure(app.auth.login(posted));
        // Apps clear the password field as the code's field appears.
        if (posted.password) posted.password = '';
        await app.account.verifyCode('123456');
        expect(backend.last(VERIFY).json).toEqual({ user: 'ada', password: 'p&w d', code: '123456' });
      });
    }

    it('signs nobody in when isChallenge throws', async () => {
      backend.on('POST /auth/login', tokens);
      const app = await startWith({ twoFactor: { isChallenge: (body) => body.user.factors } });
      expect([(await failure(app.auth.login('a', 'b'))).code, app.auth.authenticated]).toEqual(['config', false]);
    });
  });
}
