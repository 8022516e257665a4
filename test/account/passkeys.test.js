// Passkeys in Chromium, with its virtual authenticator, against @simplewebauthn/server.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addAuthenticator, relyingParty } from '../support/authenticator.js';
import { browserApp } from '../support/browser-app.js';
import { jwt } from '../support/jwt.js';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';

const ENTRY = `
  import { boot } from './browser-page.js';
  import { Account, account } from '../../src/features/account/index.ts';
  import { Passkeys, passkeys } from '../../src/features/passkeys/index.ts';
  window.services = { Account, Passkeys };
  // Counts the prompts that are open, which a page cannot otherwise see.
  window.prompts = 0;
  for (const name of ['get', 'create']) {
    const ask = navigator.credentials?.[name].bind(navigator.credentials);
    if (ask) navigator.credentials[name] = (options) => (prompts++, ask(options).finally(() => prompts--));
  }
  const login = { body: ({ response }) => ({ response: (window.answer = response) }) };
  boot(({ showsAnswer, ...options }) => ({ ...options, features: [account({ twoFactor: true }), passkeys(showsAnswer && { login })] }));`;

const LOGIN = 'POST /auth/passkeys/login';
const REGISTER = 'POST /auth/passkeys/register';

async function openApp(t, options = {}) {
  const world = await browserApp(t, { entry: ENTRY });
  const { site } = world;
  const party = relyingParty(site.url);
  const token = jwt({ sub: 'ada' });
  const asUser = (answer) => (request) =>
    request.headers.authorization === `Bearer ${token}` ? answer(request) : new Reply(401);
  site.on('POST /auth/login', { token });
  site.on(`${REGISTER}/options`, asUser(party.creationOptions));
  site.on(
    REGISTER,
    asUser(async ({ json }) => ((await party.register(json.response)) ? { id: 1 } : new Reply(400))),
  );
  site.on(`${LOGIN}/options`, party.requestOptions);
  site.on(LOGIN, async ({ json }) =>
    (await party.verify(json.response)) ? { token, refresh_token: 'r1' } : new Reply(401),
  );
  const tab = await world.open('/', options);
  const authenticator = await addAuthenticator(tab.page, { hasPrf: options.showsAnswer });
  const prompts = (count) => tab.page.waitForFunction((wanted) => window.prompts === wanted, count);
  return { world, site, party, tab, authenticator, prompts };
}

async function withPasskey(t) {
  const app = await openApp(t);
  await app.tab.call('login', 'ada', 'secret');
  assert.deepEqual(await app.tab.call('Passkeys.register', 'Laptop'), { value: { id: 1 } });
  await app.tab.call('logout');
  return app;
}

const codeOf = async (call) => (await call).error?.code;

test('a passkey signs in as a login does', async (t) => {
  const { world, site, tab } = await withPasskey(t);
  assert.equal(site.asked(REGISTER)[0].json.name, 'Laptop');
  assert.equal(await tab.run(() => window.app.get(window.services.Passkeys).supported), true);

  await t.test('with its refresh token, its event, its page and the other tabs', async () => {
    const other = await world.tab();
    await tab.page.bringToFront();
    const { value } = await tab.call('Passkeys.signIn', { redirect: '/orders' });
    await tab.shows('orders');
    assert.deepEqual(
      [await tab.call('getRefreshToken'), (await tab.published('auth:login')).at(-1)],
      [{ value: 'r1' }, value],
    );
    await until(other.signedIn);
    await other.page.close();
    await tab.call('logout');
  });

  await t.test('for this tab alone, with more fields', async () => {
    const { value } = await tab.call('Passkeys.signIn', { remember: false, fields: { email: 'ada' } });
    assert.deepEqual(
      [site.asked(`${LOGIN}/options`).at(-1).json, site.asked(LOGIN).at(-1).json.email],
      [{ email: 'ada' }, 'ada'],
    );
    assert.equal(await tab.signedIn(), true);
    assert.ok(!(await tab.run(() => JSON.stringify({ ...localStorage }))).includes(value.token));
    await tab.call('logout');
  });

  await t.test('from the autofill', async () => {
    assert.equal(await codeOf(tab.call('Passkeys.signIn', { autofill: true })), undefined);
    assert.equal(await tab.signedIn(), true);
    await tab.call('logout');
  });

  await t.test('once, for a double click', async () => {
    const before = site.asked(`${LOGIN}/options`).length;
    const replies = await tab.run(() => {
      const service = window.app.get(window.services.Passkeys);
      return Promise.all([service.signIn(), service.signIn()]);
    });
    assert.deepEqual([replies[0], site.asked(`${LOGIN}/options`).length], [replies[1], before + 1]);
    assert.deepEqual(await tab.published('auth:error'), []);
    await tab.call('logout');
  });

  await t.test('up to a second factor', async () => {
    site.on(LOGIN, { two_factor: true, challenge: 'c1' });
    site.on('POST /auth/two-factor', { token: jwt() });
    assert.equal(await codeOf(tab.call('Passkeys.signIn')), 'second_factor');
    await tab.call('Account.verifyCode', '123456');
    assert.equal(await tab.signedIn(), true);
  });
});

test('a passkey that fails', async (t) => {
  const { site, party, tab, authenticator } = await withPasskey(t);

  await t.test('a refused prompt is aborted, and no error is published', async () => {
    await authenticator.verifiesUser(false);
    assert.equal(await codeOf(tab.call('Passkeys.signIn')), 'aborted');
    await authenticator.verifiesUser(true);
    assert.deepEqual([site.asked(LOGIN), await tab.published('auth:error')], [[], []]);
  });

  await t.test('a visitor cannot register one', async () => {
    assert.equal(await codeOf(tab.call('Passkeys.register')), 'session_expired');
    assert.equal(await codeOf(tab.call('Passkeys.register', { name: 'Laptop' })), 'config');
  });

  await t.test('a second one on the same authenticator is passkey_exists', async () => {
    await tab.call('login', 'ada', 'secret');
    assert.equal(await codeOf(tab.call('Passkeys.register')), 'passkey_exists');
  });

  await t.test('one that the server has removed is refused, and the session stays', async () => {
    party.forget();
    assert.equal((await tab.call('Passkeys.signIn')).error.status, 401);
    assert.equal(await tab.signedIn(), true);
  });

  for (const [what, options, message] of [
    ['none', { hello: 'world' }, /login\/options has no WebAuthn options/],
    [
      'a challenge that is no base64url',
      { challenge: '***' },
      /refused the options from \/auth\/passkeys\/login\/options/,
    ],
  ]) {
    await t.test(`options with ${what} name the endpoint`, async () => {
      site.on(`${LOGIN}/options`, options);
      const { error } = await tab.call('Passkeys.signIn');
      assert.equal(error.code, 'config');
      assert.match(error.message, message);
    });
  }

  for (const [name, code] of [
    ['SecurityError', 'config'],
    ['UnknownError', 'passkey_unavailable'],
  ]) {
    await t.test(`the browser's ${name} is ${code}`, async () => {
      site.on(`${LOGIN}/options`, party.requestOptions);
      await tab.run(
        (kind) => void (navigator.credentials.get = () => Promise.reject(new DOMException('No.', kind))),
        name,
      );
      assert.equal(await codeOf(tab.call('Passkeys.signIn')), code);
    });
  }

  await t.test('a browser without autofill aborts that, with no request', async () => {
    const before = site.requests.length;
    await tab.run(() => void (PublicKeyCredential.isConditionalMediationAvailable = async () => false));
    assert.equal(await codeOf(tab.call('Passkeys.signIn', { autofill: true })), 'aborted');
    assert.equal(site.requests.length, before);
  });

  await t.test('a browser without passkeys says so', async () => {
    await tab.page.addInitScript(() => delete window.PublicKeyCredential);
    await tab.reload();
    assert.equal(await tab.run(() => window.app.get(window.services.Passkeys).supported), false);
    assert.equal(await codeOf(tab.call('Passkeys.signIn')), 'passkey_unavailable');
    assert.equal(await codeOf(tab.call('Passkeys.register')), 'passkey_unavailable');
    await tab.run(() => void Object.defineProperty(window, 'isSecureContext', { value: false }));
    assert.equal(await codeOf(tab.call('Passkeys.signIn')), 'insecure_context');
    assert.equal(await codeOf(tab.call('Passkeys.signIn', { autofill: true })), 'aborted');
  });
});

test('a prompt that waits for the user', async (t) => {
  const { world, site, tab, authenticator, prompts } = await withPasskey(t);
  await authenticator.answers(false);

  /** Opens a prompt, and checks that `interrupt` closes it. */
  async function expectClosed(call, interrupt) {
    const outcome = codeOf(tab.call(...call));
    await prompts(1);
    await interrupt();
    assert.equal(await outcome, 'aborted');
    await prompts(0);
  }
  const AUTOFILL = ['Passkeys.signIn', { autofill: true }];

  await t.test('is closed by a logout', () => expectClosed(['Passkeys.signIn'], () => tab.call('logout')));

  await t.test('is closed by its signal', async () => {
    const outcome = tab.run(() => {
      window.page = new AbortController();
      return window.app
        .get(window.services.Passkeys)
        .signIn({ signal: window.page.signal })
        .catch(({ code }) => code);
    });
    await prompts(1);
    await tab.run(() => window.page.abort());
    assert.equal(await outcome, 'aborted');
    await prompts(0);
  });

  await t.test('is not displaced by autofill', () =>
    expectClosed(['Passkeys.signIn'], async () => {
      assert.equal(await codeOf(tab.call(...AUTOFILL)), 'aborted');
      assert.equal(await tab.run(() => window.prompts), 1);
      await tab.call('logout');
    }),
  );

  await t.test('autofill gives way to a password', () =>
    expectClosed(AUTOFILL, () => tab.call('login', 'ada', 'secret')),
  );

  await t.test('a registration ends with its session', () =>
    expectClosed(['Passkeys.register'], () => tab.call('logout')),
  );

  await t.test('autofill gives way to a sign-in in another tab', async () => {
    await expectClosed(AUTOFILL, async () => (await world.tab()).call('login', 'ada', 'secret'));
    await tab.page.bringToFront();
    await tab.call('logout');
  });

  await t.test('autofill leaves a challenge alone, and gives way to a prompt', async () => {
    site.on('POST /auth/login', { two_factor: true });
    await tab.call('login', 'ada', 'secret');
    await expectClosed(AUTOFILL, async () => {
      assert.equal(await tab.run(() => window.app.get(window.services.Account).challenge.kind), 'twoFactor');
      site.on(`${LOGIN}/options`, new Reply(429));
      assert.equal((await tab.call('Passkeys.signIn')).error.status, 429);
    });
  });
});

test('a passkey from the autofill that the server refuses', async (t) => {
  const { site, party, tab } = await withPasskey(t);
  site.on(LOGIN, new Reply(400));

  await t.test('fails while its challenge is fresh', async () => {
    assert.equal(await codeOf(tab.call('Passkeys.signIn', { autofill: true })), 'http');
    assert.equal(site.asked(LOGIN).length, 1);
  });

  await tab.run(() => {
    const { get } = navigator.credentials;
    navigator.credentials.get = (options) => {
      const { now } = Date;
      Date.now = () => now() + 61_000;
      return get(options);
    };
  });

  await t.test('is asked for once more after a long wait', async () => {
    assert.equal(await codeOf(tab.call('Passkeys.signIn', { autofill: true })), 'http');
    assert.equal(site.asked(LOGIN).length, 3);
  });

  await t.test('signs in with the new challenge', async () => {
    site.on(LOGIN, () => {
      site.on(LOGIN, async ({ json }) => ((await party.verify(json.response)) ? { token: jwt() } : new Reply(401)));
      return new Reply(400);
    });
    assert.equal(await codeOf(tab.call('Passkeys.signIn', { autofill: true })), undefined);
    assert.equal(await tab.signedIn(), true);
  });
});

test('passkeys work in a cookie session', async (t) => {
  const { site, party, tab } = await openApp(t, { session: 'cookie' });
  const setCookie = (value) => new Reply(204, '', { 'set-cookie': `user=${value}; Path=/` });
  site.on('GET /auth/me', ({ headers }) => (headers.cookie ? { cookie: headers.cookie } : new Reply(401)));
  site.on('POST /auth/login', setCookie('by-password'));
  site.on(`${REGISTER}/options`, party.creationOptions);
  site.on(REGISTER, async ({ json }) => new Reply((await party.register(json.response)) ? 204 : 400));
  site.on(LOGIN, async ({ json }) => ((await party.verify(json.response)) ? setCookie('by-passkey') : new Reply(401)));
  await tab.call('login', 'ada', 'secret');
  await tab.call('Passkeys.register');
  await tab.call('logout');
  await tab.call('Passkeys.signIn');
  assert.deepEqual(await tab.run(() => window.app.auth.claims), { cookie: 'user=by-passkey' });
});

test('autofill that the browser claims to have and then turns down is no error', async (t) => {
  const { tab } = await openApp(t);
  await tab.run(() => {
    navigator.credentials.get = () => Promise.reject(new DOMException('No autofill.', 'NotSupportedError'));
  });
  assert.equal(await codeOf(tab.call('Passkeys.signIn', { autofill: true })), 'aborted');
  assert.deepEqual(await tab.published('auth:error'), []);
  assert.equal(await codeOf(tab.call('Passkeys.signIn')), 'passkey_unavailable');
});

test("PRF values in WebAuthn's JSON form reach the authenticator, and its results reach a step but not the backend", async (t) => {
  const { site, party, tab } = await openApp(t, { showsAnswer: true });
  const withPrf = (options) => async () => ({
    ...(await options()),
    extensions: { prf: { eval: { first: 'c2FsdA' } } },
  });
  site.on(`${REGISTER}/options`, withPrf(party.creationOptions));
  site.on(`${LOGIN}/options`, withPrf(party.requestOptions));
  await tab.call('login', 'ada', 'secret');
  assert.equal(await codeOf(tab.call('Passkeys.register')), undefined);
  await tab.call('logout');
  assert.equal(await codeOf(tab.call('Passkeys.signIn')), undefined);
  assert.match(await tab.run(() => window.answer.clientExtensionResults.prf.results.first), /^[\w-]{43}$/);
  assert.deepEqual(site.asked(LOGIN)[0].json.response.clientExtensionResults, { prf: {} });
});
