import { STARTERS } from './apps.js';
import { Account, account } from '../../src/features/account/index.ts';
import { fakeBackend } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure } from '../support/waiting.js';

describe('the account flows', () => {
  const email = 'ada@example.test';
  let backend;
  beforeEach(() => {
    backend = fakeBackend();
  });

  async function start(flows) {
    const app = await STARTERS['Aurelia 1']({ features: [account(flows)] });
    return { auth: app.auth, service: app.get(Account) };
  }

  it('refuse a step that is false, and send nothing', async () => {
    backend.on('POST /auth/login', { two_factor: true });
    const { auth, service } = await start({ emailVerification: { resend: false }, twoFactor: { recovery: false } });
    await failure(auth.login(email, 'secret'));
    expect((await failure(service.resendVerification(email))).message).toContain('emailVerification.resend is false');
    expect((await failure(service.verifyCode('a', { recovery: true }))).message).toContain('recovery is false');
    expect(backend.requests.length).toBe(1);
  });

  it("post the app's fields with each step that has a mail sent", async () => {
    const { service } = await start({ emailLogin: true, passwordReset: true, emailVerification: true });
    for (const path of ['email-code', 'forgot-password', 'verify-email/resend']) backend.on(`POST /auth/${path}`, {});
    const options = { fields: { captcha: 'x', email: 'other' } };
    for (const call of ['sendLoginCode', 'requestPasswordReset', 'resendVerification'])
      await service[call](email, options);
    await service.sendCode(undefined, options);
    expect(backend.requests.map(({ json }) => json)).toEqual(Array(4).fill({ email, captcha: 'x' }));
  });

  it('add no key to a body that is the whole input', async () => {
    backend.on('POST /auth/forgot-password', {});
    const { service } = await start({ passwordReset: { request: { body: (input) => ({ ...input }) } } });
    await service.requestPasswordReset(email);
    expect(backend.requests[0].json).toEqual({ email });
  });

  for (const typed of ['１２３ー４５６', '١٢٣-٤٥٦', '\u200e123 – 456 ']) {
    it(`post the code ${typed} as its backend wrote it`, async () => {
      backend.on('POST /auth/email-code/verify', { token: jwt() });
      for (const path of ['reset-password', 'verify-email']) backend.on(`POST /auth/${path}`, {});
      const byCode = { by: 'code' };
      const { service } = await start({ emailLogin: true, passwordReset: byCode, emailVerification: byCode });
      await service.verifyCode(typed, { email });
      await service.resetPassword({ email, code: typed, password: 'a b' });
      await service.verifyEmail({ email, code: typed });
      expect(backend.requests.map(({ json }) => json.code)).toEqual(Array(3).fill('123-456'));
    });
  }
});
