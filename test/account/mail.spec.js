import { ALL_FLOWS, STARTERS, traces } from './apps.js';
import { Account, account } from '../../src/features/account/index.ts';
import { fakeBackend, offline, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure, until } from '../support/waiting.js';

const EMAIL = 'ada+1@example.test';
const SEND = 'POST /auth/email-code';
const VERIFY = 'POST /auth/email-code/verify';
const RESET = 'POST /auth/reset-password';
const CONFIRM = 'POST /auth/verify-email';

for (const [version, start] of Object.entries(STARTERS)) {
  describe(`the mail flows on ${version}`, () => {
    let backend;
    let tokens;

    beforeEach(() => {
      backend = fakeBackend();
      tokens = { access_token: jwt({ sub: 'ada' }), refresh_token: 'refresh-1' };
      backend.on(SEND, reply(204));
      backend.on(VERIFY, ({ json }) => (json.code === '4711' ? tokens : reply(400)));
    });

    async function startWith(options = {}, flows = ALL_FLOWS) {
      const app = await start({ features: [account(flows)], ...options });
      return Object.assign(app, { account: app.get(Account) });
    }

    describe('a mailed code', () => {
      it('signs in, after a wrong one too', async () => {
        const app = await startWith();
        await app.account.sendLoginCode(EMAIL, { redirect: '/orders' });
        const challenge = { kind: 'emailCode', body: null };
        expect([backend.last(SEND).json, app.published('auth:challenge')]).toEqual([{ email: EMAIL }, [challenge]]);
        expect([(await failure(app.account.verifyCode('0000'))).status, app.account.challenge]).toEqual([
          400,
          challenge,
        ]);
        await app.account.verifyCode('47 11');
        expect(backend.last(VERIFY).json).toEqual({ email: EMAIL, code: '4711' });
        expect([app.account.challenge, app.auth.getRefreshToken()]).toEqual([null, 'refresh-1']);
        await app.shows('orders');
      });

      it('needs its address after a reload', async () => {
        const app = await startWith();
        expect((await failure(app.account.verifyCode('4711'))).code).toBe('session_expired');
        await app.account.verifyCode('4711', { email: EMAIL });
        expect([backend.last(VERIFY).json.email, app.published('auth:login')]).toEqual([EMAIL, [tokens]]);
      });

      it('is sent again, and the step gets the latest reply', async () => {
        const verify = { body: ({ code, replies }) => ({ code, id: replies.send.id }) };
        backend.on(SEND, () => ({ id: backend.asked(SEND).length }));
        const app = await startWith({}, { emailLogin: { verify } });
        await app.account.sendLoginCode(EMAIL);
        await app.account.sendCode();
        await app.account.verifyCode('4711');
        expect([backend.last(SEND).json, backend.last(VERIFY).json.id]).toEqual([{ email: EMAIL }, 2]);
      });

      it('still works when asking for another is throttled', async () => {
        const app = await startWith();
        await app.account.sendLoginCode(EMAIL);
        backend.on(SEND, reply(429));
        expect((await failure(app.account.sendLoginCode(EMAIL))).status).toBe(429);
        await app.account.verifyCode('4711');
        expect(app.auth.authenticated).toBe(true);
      });

      it('opens no challenge once cancelled, and can be asked for again at once', async () => {
        const app = await startWith();
        const first = failure(app.account.sendLoginCode(EMAIL));
        app.account.cancel();
        await app.account.sendLoginCode(EMAIL);
        expect([(await first).code, app.published('auth:challenge').length]).toEqual(['aborted', 1]);
      });

      it('does not bypass a second factor, which keeps its redirect', async () => {
        const app = await startWith();
        backend.on(VERIFY, { two_factor: true, challenge: 'c1' });
        backend.on('POST /auth/two-factor', tokens);
        await app.account.sendLoginCode(EMAIL);
        expect((await failure(app.account.verifyCode('4711', { redirect: '/about' }))).code).toBe('second_factor');
        await app.account.verifyCode('123456');
        expect(backend.last('POST /auth/two-factor').json).toEqual({ code: '123456', challenge: 'c1' });
        await app.shows('about');
      });

      it('is no longer waited for once another tab has signed in', async () => {
        const app = await startWith();
        await app.account.sendLoginCode(EMAIL);
        (await startWith()).auth.setToken(tokens.access_token, true);
        await until(() => app.auth.authenticated);
        expect(app.account.challenge).toBeNull();
      });
    });

    for (const [method, route] of [
      ['sendLoginCode', SEND],
      ['requestPasswordReset', 'POST /auth/forgot-password'],
      ['resendVerification', 'POST /auth/verify-email/resend'],
    ]) {
      it(`${method} asks for one mail, and for none without an address`, async () => {
        const app = await startWith();
        backend.on(route, { message: 'Sent.' });
        expect((await failure(app.account[method](''))).code).toBe('config');
        const [body] = await Promise.all([app.account[method](EMAIL), app.account[method](EMAIL)]);
        expect([body, backend.asked(route).map(({ json }) => json)]).toEqual([
          { message: 'Sent.' },
          [{ email: EMAIL }],
        ]);
      });
    }

    for (const [method, route] of [
      ['loginWithLink', VERIFY],
      ['resetPassword', RESET],
      ['verifyEmail', CONFIRM],
    ]) {
      describe(method, () => {
        const fields = { token: 'the-link', password: 'the-password' };

        it('signs in with the tokens of its reply, once for a double submit', async () => {
          const app = await startWith();
          backend.on(route, tokens);
          const submit = () => app.account[method](new URLSearchParams(fields), { redirect: '/orders' });
          await Promise.all([submit(), submit()]);
          expect(backend.asked(route).map(({ json }) => json)).toEqual([fields]);
          expect([app.auth.getRefreshToken(), app.published('auth:login')]).toEqual(['refresh-1', [tokens]]);
          await app.shows('orders');
        });

        for (const [what, answer] of [
          ['an expired link', reply(400, { message: 'Expired.' })],
          ['a used link', reply(401)],
          ['a fallback page', reply(200, '<html></html>')],
          ['success: false', { success: false }],
        ]) {
          it(`rejects for ${what}, and keeps the session`, async () => {
            const app = await startWith({ logoutOnInvalidToken: true });
            app.auth.setToken(tokens.access_token);
            backend.on(route, answer);
            expect([(await failure(app.account[method](fields))).code, app.auth.authenticated]).toEqual(['http', true]);
            expect(traces(app)).not.toMatch(/the-link|the-password/);
          });
        }

        it('does not bypass a second factor', async () => {
          const app = await startWith();
          backend.on(route, { two_factor: true, ...tokens });
          const { code } = await failure(app.account[method](fields));
          expect([code, app.auth.authenticated]).toEqual(['second_factor', false]);
        });

        it('does not sign in after a logout', async () => {
          const app = await startWith();
          const waiting = backend.hold(route);
          const call = app.account[method](fields).catch(() => undefined);
          await until(() => waiting.length);
          await app.auth.logout();
          waiting[0](tokens);
          await call;
          expect(app.auth.authenticated).toBe(false);
        });

        it('refuses a bare token in place of fields', async () => {
          const { message } = await failure((await startWith()).account[method]('the-link'));
          expect([message, backend.asked(route)]).toEqual(['The fields must be an object.', []]);
        });
      });
    }

    it('a reset without tokens resolves signed out, where a link to sign in fails', async () => {
      const app = await startWith();
      backend.on(RESET, { message: 'Done.' });
      backend.on(VERIFY, { message: 'Done.' });
      expect(await app.account.resetPassword({ token: 't' })).toEqual({ message: 'Done.' });
      expect([app.auth.authenticated, app.published('auth:error')]).toEqual([false, []]);
      expect((await failure(app.account.loginWithLink({ token: 't' }))).code).toBe('token_missing');
    });

    it('a verification carries the session, and keeps it to its tab', async () => {
      const app = await startWith();
      const first = jwt({ sub: 'ada', verified: false });
      await app.auth.setSession({ token: first }, { remember: false });
      backend.on(CONFIRM, tokens);
      await app.account.verifyEmail({ token: 't' });
      expect([backend.last(CONFIRM).headers.authorization, app.auth.getAccessToken()]).toEqual([
        `Bearer ${first}`,
        tokens.access_token,
      ]);
      expect(JSON.stringify({ ...localStorage })).not.toContain(tokens.access_token);
    });

    describe('in a cookie session', () => {
      const inCookieSession = () => (backend.on('GET /auth/me', reply(401)), startWith({ session: 'cookie' }));

      for (const [what, profile, signedIn, errors] of [
        ['names a user', { name: 'Ada' }, true, []],
        ['answers 401', reply(401), false, []],
        ['names nobody', reply(200, 'null'), false, []],
        ['is out of reach', offline, false, ['network']],
      ]) {
        it(`a reset succeeds where the profile ${what}`, async () => {
          const app = await inCookieSession();
          backend.on(RESET, () => (backend.on('GET /auth/me', profile), { done: true }));
          expect(await app.account.resetPassword({ token: 't' })).toEqual({ done: true });
          expect([app.auth.authenticated, app.published('auth:error').map(({ code }) => code)]).toEqual([
            signedIn,
            errors,
          ]);
        });
      }

      it("a signed-in user's verification brings new claims, and is no login", async () => {
        backend.on('GET /auth/me', { id: 1, verified: false });
        const app = await startWith({ session: 'cookie' });
        await until(() => app.auth.authenticated);
        backend.on(CONFIRM, () => (backend.on('GET /auth/me', { id: 1, verified: true }), reply(204)));
        await app.account.verifyEmail({ token: 't' });
        expect([app.auth.claims.verified, app.published('auth:login')]).toEqual([true, []]);
      });
    });
  });
}
