import { startApp, startPlugin } from '../../support/aurelia1-app.js';
import { fakeBackend, reply } from '../../support/fake-backend.js';
import { jwt } from '../../support/jwt.js';
import { failure } from '../../support/waiting.js';

describe('a failure', () => {
  let backend;
  beforeEach(() => {
    backend = fakeBackend();
  });

  async function refusedLogin(answer, options) {
    backend.on('POST /auth/login', answer);
    const app = await startPlugin(options);
    return { app, error: await failure(app.auth.login('ada@example.test', 'secret')) };
  }

  for (const [shape, body] of Object.entries({
    'a problem document': { errors: { Email: ['Taken.'] } },
    'errors in capitals': { errors: { EMAIL: 'Taken.' } },
    'a list with params': { errors: [{ param: 'email', message: 'Taken.' }] },
    Strapi: { error: { details: { errors: [{ path: ['email'], message: 'Taken.' }] } } },
    JHipster: { fieldErrors: [{ objectName: 'user', field: 'email', message: 'Taken.' }] },
    FastAPI: { detail: [{ loc: ['body', 'email', 0], msg: 'Taken.', input: 'secret' }] },
    Django: { email: ['Taken.'], non_field_errors: ['No.'], password: 'secret' },
    PocketBase: { data: { email: { code: 'taken', message: 'Taken.' } } },
    'the default protocol': { fields: { email: 'Taken.' } },
  })) {
    it(`has the fields of ${shape}`, async () => {
      const { error } = await refusedLogin(reply(400, body));
      expect([error.reason, error.fields]).toEqual(['invalid_input', { email: ['Taken.'] }]);
      expect(JSON.stringify(error)).not.toContain('Taken');
    });
  }

  for (const [status, body, reason] of [
    [403, { code: 'locked' }, 'locked'],
    [429, { errors: { email: ['Wait.'] } }, 'rate_limited'],
    [401, { code: 'other', methods: ['sms'] }],
    [423, undefined],
    [400, { message: ['One.', 'Two.'] }],
    [400, [[{ errors: 1 }]]],
    [500, { errors: { email: ['No table.'] } }],
  ]) {
    it(`has the reason ${reason} for ${status} ${JSON.stringify(body)}`, async () => {
      expect((await refusedLogin(reply(status, body))).error.reason).toBe(reason);
    });
  }

  it("is read by the app's readFailure, then the preset's, then by default", async () => {
    const readFailure = (body) => body.mine && { reason: 'locked' };
    const preset = { options: { readFailure: (body) => (body.theirs ? { fields: { email: 'No.' } } : {}) } };
    const read = async (body) => (await refusedLogin(reply(429, body), { readFailure, backend: preset })).error;
    expect((await read({ mine: true, theirs: true })).reason).toBe('locked');
    const { reason, fields } = await read({ theirs: true });
    expect([reason, fields]).toEqual(['invalid_input', { email: ['No.'] }]);
    expect((await read()).reason).toBe('rate_limited');
  });

  it('is read by default when readFailure throws, which is reported once', async () => {
    const { app, error } = await refusedLogin(reply(429, {}), { readFailure: (body) => body.no.such });
    expect(error.reason).toBe('rate_limited');
    expect(app.published('auth:error').map(({ code }) => code)).toEqual(['config', 'http']);
  });

  for (const session of ['token', 'cookie']) {
    it(`is read from a sign-in's reply that gives no ${session} session`, async () => {
      backend.on('GET /auth/me', reply(401));
      const readFailure = (body) => body.result === 'no' && { reason: 'wrong_credentials' };
      expect((await refusedLogin({ result: 'no' }, { session, readFailure })).error.reason).toBe('wrong_credentials');
    });
  }

  for (const [status, loginOnSignup] of [
    [401, true],
    [401, false],
    [200, true],
  ]) {
    it(`is none for a signup that is answered ${status} unverified, with loginOnSignup ${loginOnSignup}`, async () => {
      backend.on('POST /auth/signup', reply(status, { code: 'unverified' }));
      const app = await startApp({ loginOnSignup });
      expect(await app.auth.signup({ email: 'ada@example.test' })).toEqual({ code: 'unverified' });
      expect([app.auth.authenticated, app.events.map(([name]) => name)]).toEqual([false, ['auth:signup']]);
      expect(location.hash).toBe(loginOnSignup ? '#/' : '#/login');
    });
  }

  it('names signupUrl when that is false', async () => {
    const { auth } = await startPlugin({ signupUrl: false });
    expect((await failure(auth.signup({}))).message).toContain('signupUrl is false');
    expect(backend.requests).toEqual([]);
  });

  it('that wants the password again starts no renewal and ends no session', async () => {
    backend.on('POST /auth/login', { token: jwt(), refresh_token: 'r1' });
    for (const route of ['GET /api/pay', 'GET /auth/me']) backend.on(route, reply(401, { again: true }));
    const readFailure = (body) => body.again && { reason: 'confirm_identity' };
    const { auth, http } = await startPlugin({ readFailure, refreshTokenUrl: '/renew', logoutOnInvalidToken: true });
    await auth.login('ada@example.test', 'secret');
    expect(await (await http.fetch('/api/pay')).json()).toEqual({ again: true });
    expect((await failure(auth.getMe())).reason).toBe('confirm_identity');
    expect([auth.authenticated, backend.asked('POST /renew')]).toEqual([true, []]);
  });
});
