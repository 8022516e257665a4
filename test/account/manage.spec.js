import { STARTERS, traces } from './apps.js';
import { Account, account } from '../../src/features/account/index.ts';
import { fakeBackend, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure, until } from '../support/waiting.js';

const ALL = {
  profile: true,
  password: true,
  email: true,
  twoFactor: true,
  passkeys: true,
  sessions: true,
  deleteAccount: true,
};
const RENEWING = { refreshTokenUrl: '/auth/refresh', logoutUrl: '/auth/logout', logoutOnInvalidToken: true };
const CHANGE = 'POST /auth/change-password';
const REFRESH = 'POST /auth/refresh';
const ME = 'GET /auth/me';
const SESSIONS = [{ id: 1, current: true }, { id: 2 }];
const CODES = { recoveryCodes: ['k7f2q-9xm4c'] };

const tokensOf = (sub, serial = 0) => ({ access_token: jwt({ sub, serial }), refresh_token: `refresh-${serial}` });

for (const [version, start] of Object.entries(STARTERS)) {
  describe(`managing an account on ${version}`, () => {
    let backend;

    beforeEach(() => {
      backend = fakeBackend();
      backend.on('POST /auth/login', ({ json }) => tokensOf(json.email));
      backend.on(REFRESH, () => tokensOf('ada', backend.asked(REFRESH).length));
      backend.on('POST /auth/logout', reply(204));
      backend.on(ME, { id: 'ada' });
    });

    async function signedIn(manage = ALL, options = RENEWING, flows = {}) {
      const app = await start({ features: [account({ manage, ...flows })], ...options });
      await app.auth.login('ada', 'first');
      return Object.assign(app, { account: app.get(Account) });
    }

    it('speaks the default protocol, as the user', async () => {
      const { account } = await signedIn(ALL, {});
      const calls = [
        [() => account.updateProfile({ displayName: 'Ada' }), 'PUT /auth/me', { displayName: 'Ada' }],
        [() => account.changePassword(' a ', ' b '), CHANGE, { current_password: ' a ', password: ' b ' }],
        [
          () => account.changeEmail('a@b.test', { password: 'a' }),
          'POST /auth/change-email',
          { email: 'a@b.test', password: 'a' },
        ],
        [() => account.getTwoFactor(), 'GET /auth/two-factor', undefined, { on: false }],
        [() => account.setUpTwoFactor(), 'POST /auth/two-factor/setup', {}, { secret: 'S' }],
        [() => account.enableTwoFactor('12 34'), 'POST /auth/two-factor/enable', { code: '1234' }, CODES],
        [
          () => account.replaceRecoveryCodes({ code: '5 6' }),
          'POST /auth/two-factor/recovery-codes',
          { code: '56' },
          CODES,
        ],
        [
          () => account.disableTwoFactor({ code: 'r', recovery: true }),
          'POST /auth/two-factor/disable',
          { recovery_code: 'r' },
        ],
        [() => account.listPasskeys(), 'GET /auth/passkeys', undefined, [{ id: 'a/b?' }]],
        [() => account.removePasskey('a/b?'), 'DELETE /auth/passkeys/a%2Fb%3F'],
        [() => account.listSessions(), 'GET /auth/sessions', undefined, SESSIONS],
        [() => account.endSession(2), 'DELETE /auth/sessions/2'],
        [() => account.deleteAccount({ password: 'a' }), 'DELETE /auth/me', { password: 'a' }],
      ];
      for (const [call, route, posted, answer = { done: route }] of calls) {
        backend.on(route, answer);
        expect(await call()).toEqual(answer);
        const { json, headers } = backend.last(route);
        expect([route, json || undefined, headers.authorization]).toEqual([
          route,
          posted,
          jasmine.stringMatching(/^Bearer ./),
        ]);
      }
    });

    it('updates the profile where updateMe does, and brings the token and the user up to date', async () => {
      const profile = { body: ({ fields }) => ({ user: fields }) };
      const app = await signedIn({ profile }, { ...RENEWING, loadUser: true, profileMethod: 'patch' });
      backend.on('PATCH /auth/me', ({ json }) => void backend.on(ME, json.user));
      await app.account.updateProfile({ name: 'Ada' });
      expect([app.auth.user.name, app.auth.claims.serial]).toEqual(['Ada', 1]);
    });

    it('sends a wrong secret once, checks the session without it, and keeps the session', async () => {
      const app = await signedIn();
      backend.on(CHANGE, reply(401));
      backend.on('POST /auth/two-factor/disable', reply(401));
      expect((await failure(app.account.changePassword('guess', 'second'))).reason).toBe('wrong_credentials');
      expect([CHANGE, ME, REFRESH].map((route) => backend.asked(route).length)).toEqual([1, 1, 0]);
      expect((await failure(app.account.disableTwoFactor({ code: '1' }))).reason).toBe('wrong_code');
      expect(app.auth.authenticated).toBe(true);
    });

    it('does not blame the password for a 401 that was for the token', async () => {
      const app = await signedIn();
      backend.on(CHANGE, reply(401));
      backend.on(ME, () => (backend.asked(REFRESH).length ? { id: 'ada' } : reply(401)));
      expect((await failure(app.account.changePassword('first', 'second'))).reason).toBeUndefined();
      expect([backend.asked(CHANGE).length, app.auth.authenticated]).toEqual([1, true]);

      backend.on(ME, reply(401));
      backend.on(REFRESH, reply(401));
      expect((await failure(app.account.changePassword('first', 'second'))).code).toBe('session_expired');
      expect(app.auth.authenticated).toBe(false);
    });

    it('hands on a demand for the password, with no renewal and no check', async () => {
      const app = await signedIn();
      backend.on('POST /auth/two-factor/enable', reply(401, { code: 'confirm_identity' }));
      expect((await failure(app.account.enableTwoFactor('1'))).reason).toBe('confirm_identity');
      expect([backend.asked(ME), backend.asked(REFRESH), app.auth.authenticated]).toEqual([[], [], true]);
    });

    it("goes on with a reply's tokens, and renews at once where it has none", async () => {
      const app = await signedIn();
      const changes = app.published('auth:change').length;
      backend.on(CHANGE, tokensOf('ada', 7));
      await app.account.changePassword('first', 'second');
      expect([app.auth.getRefreshToken(), backend.asked(REFRESH)]).toEqual(['refresh-7', []]);
      backend.on(CHANGE, reply(204));
      await app.account.changePassword('second', 'third');
      expect([app.auth.getRefreshToken(), app.published('auth:change').length]).toEqual(['refresh-1', changes]);
    });

    it('resolves a change that has killed the refresh token, and ends the session at once', async () => {
      const app = await signedIn();
      backend.on(CHANGE, { changed: true });
      backend.on(REFRESH, reply(401));
      expect(await app.account.changePassword('first', 'second')).toEqual({ changed: true });
      expect([app.auth.authenticated, app.published('auth:expired').length]).toEqual([false, 1]);
    });

    it('risks no renewal over a secret or recovery codes, and leaves no trace of them', async () => {
      const app = await signedIn();
      backend.on('POST /auth/two-factor/setup', { secret: 'JBSWY3DP' });
      backend.on('POST /auth/two-factor/enable', CODES);
      await app.account.setUpTwoFactor();
      await app.account.enableTwoFactor('1');
      expect(backend.asked(REFRESH)).toEqual([]);
      backend.on('POST /auth/two-factor/setup', { sharedKey: 'JBSWY3DP' });
      const error = await failure(app.account.setUpTwoFactor());
      expect(error.message).toContain('account.manage.twoFactor.setUp is not { secret }');
      expect(traces(app) + JSON.stringify([app.events, error.body])).not.toMatch(/JBSWY3DP|k7f2q/);
    });

    it("gives a step the user and the earlier replies, but never another user's", async () => {
      const setUp = { asks: 'password', read: ({ data }) => data };
      const enable = (input, send) =>
        send({ url: `/users/${input.user.sub}`, body: { ...input.replies.setUp, otp: input.code } });
      const app = await signedIn({ twoFactor: { setUp, enable } }, {});
      backend.on('POST /auth/two-factor/setup', { data: { secret: 'S' } });
      for (const user of ['ada', 'bob']) backend.on(`POST /users/${user}`, reply(204));
      expect(await app.account.setUpTwoFactor({ password: 'first' })).toEqual({ secret: 'S' });
      await app.account.enableTwoFactor('1');
      expect(backend.last('POST /users/ada').json).toEqual({ data: { secret: 'S' }, otp: '1' });

      await app.account.setUpTwoFactor({ password: 'first' });
      await app.auth.login('bob', 'first');
      await app.account.enableTwoFactor('2');
      expect(backend.last('POST /users/bob').json).toEqual({ otp: '2' });
    });

    it('finishes nothing for the next user', async () => {
      const app = await signedIn();
      const held = backend.hold('DELETE /auth/me');
      const deleting = failure(app.account.deleteAccount({ password: 'first' }));
      await until(() => held.length);
      await app.auth.login('bob', 'first');
      held[0](reply(204));
      expect([(await deleting).code, app.auth.claims.sub]).toEqual(['aborted', 'bob']);
    });

    it("logs out at the end of the current session, even by allauth's 401, and reports no failure", async () => {
      const app = await signedIn({ sessions: { end: { accepts: (_, { ok, status }) => ok || status === 401 } } });
      backend.on('GET /auth/sessions', SESSIONS);
      backend.on('DELETE /auth/sessions/1', reply(401));
      backend.on('POST /auth/logout', reply(401));
      await app.account.listSessions();
      await app.account.endSession('1');
      expect([app.auth.authenticated, backend.asked('DELETE /auth/sessions/1').length]).toEqual([false, 1]);
      expect(['auth:logout', 'auth:expired', 'auth:error'].map((name) => app.published(name).length)).toEqual([
        1, 0, 0,
      ]);
    });

    it('keeps a cookie session through a wrong password, and ignores tokens there', async () => {
      const app = await signedIn(ALL, { session: 'cookie' });
      backend.on(CHANGE, ({ json }) => (json.current_password === 'first' ? tokensOf('ada') : reply(401)));
      expect((await failure(app.account.changePassword('guess', 'second'))).reason).toBe('wrong_credentials');
      await app.account.changePassword('first', 'second');
      expect([app.auth.authenticated, app.auth.getAccessToken()]).toEqual([true, null]);
    });

    it('sends one request for a double click', async () => {
      const app = await signedIn();
      backend.on(CHANGE, reply(204));
      await Promise.all([1, 2].map(() => app.account.changePassword('first', 'second')));
      expect(backend.asked(CHANGE).length).toBe(1);
    });

    it('names a step that is off, a wrong argument and a missing session, and sends nothing', async () => {
      const app = await signedIn({ ...ALL, sessions: { end: false }, email: false });
      const sent = backend.requests.length;
      const messageOf = async (call) => (await failure(call)).message;
      expect(await messageOf(app.account.endSession(1))).toContain('sessions.end');
      expect(await messageOf(app.account.changeEmail('a@b.test'))).toContain('email in account({ manage })');
      expect(await messageOf(app.account.changePassword('first', ''))).toContain('The new password must be');
      expect(await messageOf(app.account.deleteAccount('first'))).toContain('{ password } or { code, recovery? }');
      for (const id of [undefined, '', '..'])
        expect(await messageOf(app.account.removePasskey(id))).toContain('The id must be');
      expect(backend.requests.length).toBe(sent);
      await app.auth.logout();
      expect((await failure(app.account.listPasskeys())).code).toBe('session_expired');
    });
  });
}

describe('the options of manage', () => {
  for (const [manage, message] of [
    [true, 'account.manage must be an object'],
    [{ pasword: true }, 'account.manage has no option pasword'],
    [{ password: { ask: 'code' } }, 'account.manage.password has no option ask'],
    [{ email: { asks: 'pin' } }, "account.manage.email.asks must be 'password' or 'code' or false"],
    [{ sessions: { list: { read: 'data' } } }, 'account.manage.sessions.list.read must be a function'],
    [{ profile: { keys: ['name'] } }, 'account.manage.profile.keys must be { name: label }'],
  ])
    it(`refuse ${JSON.stringify(manage)}`, () =>
      expect(() => account({ manage })).toThrowMatching((error) => error.message.includes(message)));
});
