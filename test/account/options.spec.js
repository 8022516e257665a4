import { STARTERS } from './apps.js';
import { IAuthService, AuthConfiguration as LeanConfiguration } from '../../src/aurelia2/lean.ts';
import { Aurelia, StandardConfiguration } from '@aurelia/runtime-html';
import { Account, account } from '../../src/features/account/index.ts';
import { Passkeys, passkeys } from '../../src/features/passkeys/index.ts';
import * as lean from '../../src/lean.ts';
import { createAurelia } from '../support/aurelia1-boot.js';
import { fakeBackend, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { failure } from '../support/waiting.js';

describe('the options of account and passkeys', () => {
  for (const [make, message] of [
    [() => account(), 'account must be an object.'],
    [() => account({ twofactor: true }), /^account has no option twofactor. It has: twoFactor, /],
    [() => account({ twoFactor: 'yes' }), 'account.twoFactor must be true or false or an object.'],
    [() => account({ twoFactor: { isOver: 410 } }), 'account.twoFactor.isOver must be a function.'],
    [
      () => account({ emailLogin: { send: '/send' } }),
      'account.emailLogin.send must be an object or a function or false.',
    ],
    [() => account({ passwordReset: { reset: { body: {} } } }), 'account.passwordReset.reset.body must be a function.'],
    [() => passkeys({ login: { method: 'fetch' } }), 'passkeys.login.method must be an HTTP method.'],
    [() => passkeys({ login: { uri: '/' } }), /^passkeys.login has no option uri/],
  ]) {
    it(`are refused with: ${message}`, () => expect(make).toThrowError(message));
  }
});

describe('a step', () => {
  let backend;
  beforeEach(() => {
    backend = fakeBackend();
  });

  async function resetWith(reset) {
    const app = await STARTERS['Aurelia 1']({ features: [account({ passwordReset: { reset } })] });
    return { app, outcome: app.get(Account).resetPassword({ token: 'a&b=c #é', absent: undefined }) };
  }

  it("puts a GET's fields in its query, and keeps them out of errors", async () => {
    const { outcome } = await resetWith({ method: 'get', url: '/confirm?v=1' });
    expect((await failure(outcome)).message).toBe(
      "/confirm answered 404. Check baseUrl, the option for this address, and a dev server's proxy.",
    );
    expect([...new URL(backend.last('GET /confirm').url).searchParams]).toEqual([
      ['v', '1'],
      ['token', 'a&b=c #é'],
    ]);
  });

  it('succeeds with any status that accepts allows, and can sign in with it', async () => {
    backend.on('POST /auth/reset-password', reply(401, { token: jwt() }));
    const { app, outcome } = await resetWith({ accepts: (_body, { status }) => status === 401 });
    await outcome;
    expect(app.auth.authenticated).toBe(true);
  });

  it('fails with a 200 that accepts refuses', async () => {
    backend.on('POST /auth/reset-password', { ok: false, token: jwt() });
    const { app, outcome } = await resetWith({ accepts: (body) => body.ok });
    const { code, status } = await failure(outcome);
    expect([code, status, app.auth.authenticated]).toEqual(['http', 200, false]);
  });

  it('can be a function of several calls', async () => {
    backend.on('POST /first', { id: 7 });
    backend.on('PUT /second/7', { done: true });
    const { outcome } = await resetWith(async ({ fields }, send) => {
      const { body } = await send({ url: '/first', body: fields });
      return send({ url: `/second/${body.id}`, method: 'PUT', headers: { 'X-Step': '2' } });
    });
    expect([await outcome, backend.last('PUT /second/7').headers['x-step']]).toEqual([{ done: true }, '2']);
  });

  it('is told when its function returns no reply, or throws', async () => {
    expect((await failure((await resetWith(async () => ({}))).outcome)).message).toMatch(/must return a reply/);
    const thrown = new Error('a secret');
    const error = await failure((await resetWith(() => Promise.reject(thrown))).outcome);
    expect([error.code, error.body, error.message.includes('secret')]).toEqual(['config', thrown, false]);
  });
});

for (const [version, start] of Object.entries(STARTERS)) {
  describe(`a call on ${version}`, () => {
    it('names the feature that it lacks', async () => {
      const app = await start({});
      expect((await failure(app.get(Account).verifyCode('1'))).message).toMatch(/needs account\(\)/);
      expect(() => app.get(Account).cancel()).toThrowError(/needs account\(\)/);
      expect((await failure(app.get(Passkeys).signIn())).message).toMatch(/needs passkeys\(\)/);
    });

    it('names the flow that it lacks', async () => {
      const service = (await start({ features: [account({ twoFactor: false })] })).get(Account);
      for (const [method, argument, flow] of [
        ['verifyCode', '1', 'twoFactor'],
        ['sendCode', 'sms', 'twoFactor'],
        ['sendLoginCode', 'a', 'emailLogin'],
        ['loginWithLink', {}, 'emailLogin'],
        ['requestPasswordReset', 'a', 'passwordReset'],
        ['resetPassword', {}, 'passwordReset'],
        ['verifyEmail', {}, 'emailVerification'],
        ['resendVerification', 'a', 'emailVerification'],
      ]) {
        const { code, message } = await failure(service[method](argument));
        expect([code, message]).toEqual(['config', jasmine.stringContaining(`account({ ${flow}: true })`)]);
      }
    });
  });
}

const LEAN_STARTERS = {
  async 'Aurelia 1'(options) {
    const aurelia = createAurelia();
    aurelia.use.plugin(lean.configure, options);
    await aurelia.start();
    return { container: aurelia.container, auth: aurelia.container.get(lean.AuthService) };
  },
  async 'Aurelia 2'(options) {
    const { container } = new Aurelia().register(StandardConfiguration, LeanConfiguration.customize(options));
    return { container, auth: container.get(IAuthService) };
  },
};

for (const [version, start] of Object.entries(LEAN_STARTERS)) {
  describe(`the lean entry of ${version}`, () => {
    it("takes both features, and gives a component the app's services", async () => {
      const backend = fakeBackend();
      backend.on('POST /auth/login', { two_factor: true });
      backend.on('POST /auth/two-factor', { token: jwt() });
      backend.on('POST /auth/passkeys/login/options', reply(429));
      const { container, auth } = await start({ features: [account({ twoFactor: true }), passkeys()] });
      try {
        const ofComponent = container.createChild();
        const service = ofComponent.get(Account);
        await failure(auth.login('a', 'b'));
        expect(service.challenge.kind).toBe('twoFactor');
        await service.verifyCode('1', { redirect: true });
        expect(auth.authenticated).toBe(true);
        // WebKitGTK has no WebAuthn.
        const expected = 'PublicKeyCredential' in window ? { status: 429 } : { code: 'passkey_unavailable' };
        expect(await failure(ofComponent.get(Passkeys).signIn())).toEqual(jasmine.objectContaining(expected));
      } finally {
        auth.core().stop();
      }
    });
  });
}
