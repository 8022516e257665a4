// Every account flow, as printed, against the real better-auth.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { passkey } from '@better-auth/passkey';
import { symmetricDecrypt } from 'better-auth/crypto';
import { bearer, emailOTP, magicLink, twoFactor } from 'better-auth/plugins';
import { addAuthenticator } from '../../support/authenticator.js';
import { startBetterAuth } from '../better-auth-server.js';
import { openPrinted } from '../printed-config.js';
import { DEMO } from '../stand-in.js';

async function openApp(t, heading, { plugins = [], hostname } = {}) {
  const mail = {};
  const keep = (kind, key) => async (data) => void (mail[kind] = data[key]);
  const { tab, server } = await openPrinted(t, [heading, 'Account flows on better-auth'], ({ site }) =>
    startBetterAuth(t, {
      appOrigin: site.url,
      hostname,
      emailAndPassword: { sendResetPassword: keep('reset', 'token') },
      emailVerification: { sendVerificationEmail: keep('verification', 'token'), autoSignInAfterVerification: true },
      plugins: [
        twoFactor({ otpOptions: { sendOTP: keep('secondFactor', 'otp') } }),
        emailOTP({ sendVerificationOTP: keep('code', 'otp') }),
        magicLink({ sendMagicLink: keep('link', 'token') }),
        passkey({ rpID: 'localhost', origin: site.url }),
        ...plugins,
      ],
    }),
  );
  const things = () => tab.fetch(`${server.url}/things`);
  const succeeds = async (...call) => assert.equal((await tab.call(...call)).error, undefined);
  return {
    tab,
    server,
    mail,
    things,
    succeeds,
    /** The code and status that a call rejects with. */
    async failureOf(...call) {
      const { error } = await tab.call(...call);
      return [error?.code, error?.status];
    },
    logIn: async (password = DEMO.password) => (await tab.logIn(DEMO.name, password)).error?.code,
    /** Posts to better-auth from the page, as an app's settings page would. */
    post: (path, body) =>
      tab.run(
        async ([url, json]) => {
          const init = { method: 'POST', body: json, headers: { 'content-type': 'application/json' } };
          return (await window.app.http.fetch(url, init)).json();
        },
        [`${server.url}/api/auth${path}`, JSON.stringify(body)],
      ),
    /** Checks that the app and the server both have a session, and ends it. */
    async wasSignedIn() {
      assert.deepEqual([await tab.signedIn(), await things()], [true, 200]);
      await succeeds('logout');
    },
  };
}

async function testMailFlows(t, { tab, server, mail, succeeds, failureOf, logIn, post, wasSignedIn }) {
  await t.test('a verification signs in, and a forged one does not', async () => {
    await succeeds('Account.resendVerification', DEMO.name);
    assert.deepEqual(await failureOf('Account.verifyEmail', { token: 'forged' }), ['http', 401]);
    await succeeds('Account.verifyEmail', { token: mail.verification });
    assert.equal(server.tables.user[0].emailVerified, true);
    assert.deepEqual(await failureOf('Account.verifyEmail', { token: 'forged' }), ['http', 401]);
    await wasSignedIn();
  });

  await t.test('a reset link works once, and outlives a refused password', async () => {
    await succeeds('Account.requestPasswordReset', DEMO.name);
    const fields = { token: mail.reset, password: 'a new password' };
    assert.deepEqual(await failureOf('Account.resetPassword', { ...fields, password: 'short' }), ['http', 400]);
    await succeeds('Account.resetPassword', fields);
    assert.deepEqual(await failureOf('Account.resetPassword', fields), ['http', 400]);
    assert.deepEqual([await tab.signedIn(), await logIn(), await logIn(fields.password)], [false, 'http', undefined]);
    await wasSignedIn();
  });

  await t.test('an expired reset link is refused', async () => {
    await succeeds('Account.requestPasswordReset', DEMO.name);
    for (const row of server.tables.verification) row.expiresAt = new Date(0);
    assert.deepEqual(await failureOf('Account.resetPassword', { token: mail.reset, password: 'another one' }), [
      'http',
      400,
    ]);
  });

  await t.test('a mailed code signs in once, after a wrong one and a reload', async () => {
    await succeeds('Account.sendLoginCode', DEMO.name);
    assert.deepEqual(await failureOf('Account.verifyCode', 'wrong'), ['http', 400]);
    await tab.reload();
    await succeeds('Account.verifyCode', mail.code, { email: DEMO.name });
    await wasSignedIn();
    assert.deepEqual(await failureOf('Account.verifyCode', mail.code, { email: DEMO.name }), ['http', 400]);
  });

  await t.test('a mailed link signs in once, and its reuse is refused though the user is signed in', async () => {
    await post('/sign-in/magic-link', { email: DEMO.name });
    await succeeds('Account.loginWithLink', { token: mail.link });
    assert.equal((await failureOf('Account.loginWithLink', { token: mail.link }))[0], 'http');
    await wasSignedIn();
  });
}

test('mail flows on the real better-auth, with cookies', async (t) => {
  await testMailFlows(t, await openApp(t, 'better-auth with cookies'));
});

test('mail flows on the real better-auth, with bearer tokens on another site', async (t) => {
  const settings = { hostname: '127.0.0.1', plugins: [bearer({ requireSignature: true })] };
  await testMailFlows(t, await openApp(t, 'better-auth with bearer tokens', settings));
});

test('a second factor on the real better-auth', async (t) => {
  const { tab, server, mail, things, succeeds, failureOf, logIn, post, wasSignedIn } = await openApp(
    t,
    'better-auth with cookies',
  );
  const challenge = () => tab.run(() => window.app.get(window.services.Account).challenge);
  const challenged = async () => assert.equal(await logIn(), 'second_factor');

  async function totp() {
    const { secretConfig: key } = await server.auth.$context;
    const secret = await symmetricDecrypt({ key, data: server.tables.twoFactor[0].secret });
    return (await server.auth.api.generateTOTP({ body: { secret } })).code;
  }

  await logIn();
  const { backupCodes } = await post('/two-factor/enable', { password: DEMO.password });
  await post('/two-factor/verify-totp', { code: await totp() });
  await succeeds('logout');

  await t.test('a TOTP code, after a wrong one', async () => {
    await challenged();
    assert.deepEqual([await things(), (await challenge()).body.twoFactorMethods], [401, ['totp', 'otp']]);
    assert.deepEqual(await failureOf('Account.verifyCode', 'wrong'), ['http', 401]);
    await succeeds('Account.verifyCode', await totp());
    await wasSignedIn();
  });

  await t.test('a backup code, once', async () => {
    await challenged();
    await succeeds('Account.verifyCode', backupCodes[0], { recovery: true });
    await wasSignedIn();
    await challenged();
    assert.deepEqual(await failureOf('Account.verifyCode', backupCodes[0], { recovery: true }), ['http', 401]);
  });

  await t.test('a mailed code', async () => {
    await challenged();
    await succeeds('Account.sendCode');
    await succeeds('Account.verifyCode', mail.secondFactor);
    await wasSignedIn();
  });

  await t.test('a locked account keeps its challenge', async () => {
    await challenged();
    server.tables.twoFactor[0].lockedUntil = new Date(Date.now() + 60_000);
    assert.deepEqual(await failureOf('Account.verifyCode', await totp()), ['http', 429]);
    server.tables.twoFactor[0].lockedUntil = null;
    await succeeds('Account.verifyCode', backupCodes[1], { recovery: true });
    await wasSignedIn();
  });

  await t.test('an expired challenge ends', async () => {
    await challenged();
    for (const row of server.tables.verification) row.expiresAt = new Date(0);
    assert.deepEqual(await failureOf('Account.verifyCode', await totp()), ['session_expired', 401]);
    assert.equal(await challenge(), null);
  });

  await t.test('a reload in the middle leaves the user signed out', async () => {
    await challenged();
    await tab.reload();
    assert.deepEqual([await things(), await tab.signedIn(), await tab.stored()], [401, false, {}]);
    assert.equal((await failureOf('Account.verifyCode', await totp()))[0], 'session_expired');
  });

  await t.test('a trusted device is not asked again', async () => {
    await challenged();
    await succeeds('Account.verifyCode', backupCodes[2], { recovery: true, fields: { trustDevice: true } });
    await wasSignedIn();
    assert.equal(await logIn(), undefined);
  });
});

test('passkeys on the real better-auth', async (t) => {
  const { tab, server, succeeds, failureOf, logIn, wasSignedIn } = await openApp(t, 'better-auth with cookies');
  await addAuthenticator(tab.page);

  await t.test('one is registered under its name, once', async () => {
    await logIn();
    await succeeds('Passkeys.register', 'Laptop');
    assert.equal((await failureOf('Passkeys.register'))[0], 'passkey_exists');
    assert.deepEqual(
      server.tables.passkey.map(({ name }) => name),
      ['Laptop'],
    );
    await wasSignedIn();
  });

  for (const autofill of [false, true]) {
    await t.test(`it signs in from ${autofill ? 'the autofill' : 'a prompt'}`, async () => {
      await succeeds('Passkeys.signIn', { autofill });
      assert.equal(await tab.run(() => window.app.auth.claims.user.email), DEMO.name);
      await wasSignedIn();
    });
  }

  await t.test('a removed one is refused', async () => {
    server.tables.passkey.length = 0;
    assert.deepEqual([await failureOf('Passkeys.signIn'), await tab.signedIn()], [['http', 401], false]);
  });
});
