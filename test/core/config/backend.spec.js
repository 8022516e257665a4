import { Config } from '../../../src/core/config/config.ts';
import { Account, account } from '../../../src/features/account/index.ts';
import { Passkeys, passkeys } from '../../../src/features/passkeys/index.ts';
import { passkeySteps } from '../../../src/features/passkeys/preset-steps.ts';
import { standardFeatures } from '../../../src/features/standard.ts';
import * as lean from '../../../src/lean.ts';
import { startPlugin } from '../../support/aurelia1-app.js';
import { fakeBackend } from '../../support/fake-backend.js';
import { failure } from '../../support/waiting.js';

function configured(...calls) {
  const config = new Config({ warn: fail, error: fail }, standardFeatures());
  for (const options of calls) config.configure(options);
  return config;
}

describe('the option backend', () => {
  const backend = {
    options: {
      loginUrl: '/theirs',
      loginOnSignup: true,
      authToken: 'JWT',
      providers: { github: { url: '/gh', clientId: 'theirs' } },
    },
  };
  const own = { loginUrl: '/mine', loginOnSignup: false, providers: { github: { clientId: 'mine' } } };

  for (const [order, calls] of Object.entries({
    'in one call': [{ ...own, backend }],
    'before the preset': [own, { backend }],
    'after the preset': [{ backend }, own],
  })) {
    it(`loses to the app's options ${order}`, () => {
      const { current } = configured(...calls);
      expect([current.loginUrl, current.loginOnSignup, current.authToken]).toEqual(['/mine', false, 'JWT']);
      expect(current.providers.github).toEqual(jasmine.objectContaining({ url: '/gh', clientId: 'mine' }));
    });
  }

  it('leaves nothing of an earlier preset', () => {
    const { current } = configured({ backend, baseUrl: '/api' }, { backend: { options: { signupUrl: false } } });
    expect([current.loginUrl, current.signupUrl, current.baseUrl]).toEqual(['/auth/login', false, '/api']);
    expect(current.providers.github.url).toBe('/auth/github');
  });

  for (const [wrong, message] of [
    [() => backend, /^backend must be what a function of/],
    [{ loginUrl: '/login' }, /^backend must be .* \{ options, features, fields \}/],
    [{ options: { loginUrl: 7 } }, 'backend.options.loginUrl must be a string.'],
    [{ features: [account] }, /^backend.features must be a list/],
  ]) {
    it(`is refused, and changes nothing, with: ${message}`, () => {
      const config = configured();
      expect(() => config.configure({ backend: wrong, baseUrl: '/api' })).toThrowError(message);
      expect([config.current.backend, config.current.baseUrl]).toEqual([null, '/']);
    });
  }

  it('brings its features to the lean entry', async () => {
    fakeBackend().on('GET /who', { id: 7 });
    const cookies = { options: { session: 'cookie', profileUrl: '/who' }, features: [lean.cookieSession()] };
    const { auth } = await startPlugin({ backend: cookies }, { entry: lean });
    await auth.getMe();
    expect(auth.authenticated).toBeTrue();
  });

  for (const presetFirst of [true, false]) {
    it(`loses to the app's account() flow by flow, listed ${presetFirst ? 'later' : 'earlier'}`, async () => {
      const network = fakeBackend();
      for (const path of ['/theirs/mail', '/mine/forgot']) network.on(`POST ${path}`, {});
      const theirs = { emailLogin: { send: { url: '/theirs/mail' } }, passwordReset: true, emailVerification: true };
      const mine = {
        passwordReset: { request: { url: '/mine/forgot' } },
        emailVerification: false,
        emailLogin: undefined,
      };
      const calls = [{ backend: { features: [account(theirs)] } }, { features: [account(mine)] }];
      if (!presetFirst) calls.reverse();
      const app = await startPlugin((config) => calls.forEach((options) => config.configure(options)));
      app.config.configure({ loginRoute: '/in' });

      await app.get(Account).sendLoginCode('ada@example.test');
      await app.get(Account).requestPasswordReset('ada@example.test');
      expect(network.requests.map(({ route }) => route)).toEqual(['POST /theirs/mail', 'POST /mine/forgot']);
      expect((await failure(app.get(Account).resendVerification('ada@example.test'))).code).toBe('config');
    });
  }

  it('has steps for passkeys, which wait for the app to list passkeys()', async () => {
    if (!window.PublicKeyCredential) pending('This browser has no WebAuthn.');
    const network = fakeBackend();
    const preset = { features: [passkeySteps({ loginOptions: { url: '/theirs/options' } })] };
    const without = await startPlugin({ backend: preset });
    expect((await failure(without.get(Passkeys).signIn())).code).toBe('config');
    const app = await startPlugin({ backend: preset, features: [passkeys()] });
    await failure(app.get(Passkeys).signIn());
    expect(network.requests.map(({ route }) => route)).toEqual(['POST /theirs/options']);
  });
});
