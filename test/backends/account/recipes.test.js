// The account flows of the manual's recipes, today's and those of 0.2.0, as printed and each against its stand-in.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addAuthenticator, relyingParty } from '../../support/authenticator.js';
import { blocksIn, pageOf } from '../manual.js';
import { openPrinted, openWith } from '../printed-config.js';
import { fortify } from '../recipes/fortify.js';
import { pocketbase } from '../recipes/pocketbase.js';
import { supabase } from '../recipes/supabase.js';
import { DEMO, serveStandIn } from '../stand-in.js';
import { allauth } from './allauth.js';
import { accountFormats } from './formats.js';
import { CODE, RECOVERY_CODE } from './parts.js';

const NEW_PASSWORD = 'a new p&ss';

/** A format with today's recipe in place of the old one. */
const today = (format, page, heading, changes) => ({
  ...format,
  ...changes,
  headings: [`${heading}, as a preset`],
  config: `${blocksIn(pageOf(page)).get(heading)}
    export const options = { backend, baseUrl: 'https://api.example.com' };
    export const logIn = (auth, name, password) => auth.login({ [backend.fields.identifier ?? 'email']: name, password });`,
});

const TODAYS = [
  today(fortify, 'laravel.md', 'Laravel Sanctum with cookies', { resends: false }),
  today(pocketbase, 'pocketbase.md', 'PocketBase'),
  today(supabase, 'supabase.md', 'Supabase', { reset: supabase.recoveryLink, hidesStrangers: true }),
];

async function openApp(t, format) {
  const open = format.config ? openWith : openPrinted;
  const { tab, server } = await open(t, format.config ?? format.headings, async (world) => {
    const parts = { party: relyingParty(world.site.url), wantsCode: false };
    const serve = (standIn) => format.serve(Object.assign(standIn, parts));
    return serveStandIn(await world.otherSite(), { ...format, serve });
  });
  const succeeds = async (...call) => assert.equal((await tab.call(...call)).error, undefined);
  return {
    tab,
    server,
    succeeds,
    isRefused: async (...call) => assert.equal((await tab.call(...call)).error?.code, 'http'),
    logIn: async (password = DEMO.password) => (await tab.logIn(DEMO.name, password)).error?.code,
    /** Checks that the app and the server both have a session, and ends it. */
    async wasSignedIn() {
      assert.deepEqual([await tab.signedIn(), await tab.fetch(`${server.url}/things`)], [true, 200]);
      await succeeds('logout');
    },
  };
}

for (const format of [...accountFormats, ...TODAYS]) {
  const { headings, twoFactor, emailCode, link, reset, recoveryLink, verification, passkeys } = format;

  test(headings.at(-1), async (t) => {
    const { tab, server, succeeds, isRefused, logIn, wasSignedIn } = await openApp(t, format);
    const { mail } = server;
    const testIf = (has, name, body) => has && t.test(name, body);

    async function challenge() {
      server.wantsCode = true;
      assert.equal(await logIn(), 'second_factor');
      assert.deepEqual([await tab.signedIn(), await tab.fetch(`${server.url}/things`)], [false, 401]);
      if (twoFactor.sends) await succeeds('Account.sendCode');
    }

    /** A link works once, and another secret does not. */
    async function redeem(method, fieldsOf, kind, more) {
      const fields = { ...fieldsOf(mail.read(kind)), ...more };
      await isRefused(method, { ...fieldsOf('forged'), ...more });
      await succeeds(method, fields);
      await isRefused(method, fields);
    }

    t.beforeEach(() => {
      server.wantsCode = false;
      server.accounts.set(DEMO.name, DEMO.password);
    });

    await t.test('a wrong password is no challenge, and a right one signs in', async () => {
      assert.deepEqual([await logIn('wrong'), await logIn()], ['http', undefined]);
      await wasSignedIn();
    });

    await t.test('a second factor, after a wrong code', async () => {
      await challenge();
      assert.equal((await tab.call('Account.verifyCode', '000000')).error.status, twoFactor.wrong);
      await succeeds('Account.verifyCode', CODE);
      await wasSignedIn();
    });

    await testIf(twoFactor.recovery, 'a recovery code', async () => {
      await challenge();
      await succeeds('Account.verifyCode', RECOVERY_CODE, { recovery: true });
      await wasSignedIn();
    });

    await testIf(twoFactor.ends, 'a challenge that the server has ended', async () => {
      await challenge();
      twoFactor.ends(server);
      assert.equal((await tab.call('Account.verifyCode', CODE)).error.code, 'session_expired');
    });

    await testIf(emailCode, 'a mailed code, after a wrong one', async () => {
      await succeeds('Account.sendLoginCode', DEMO.name);
      await isRefused('Account.verifyCode', '000000');
      await succeeds('Account.verifyCode', CODE);
      await wasSignedIn();
    });

    await testIf(format.hidesStrangers, 'an address with no account is answered as any other', () =>
      succeeds('Account.sendLoginCode', 'nobody@example.com'),
    );

    await testIf(link, 'a mailed link', async () => {
      await succeeds('Account.sendLoginCode', DEMO.name);
      await redeem('Account.loginWithLink', link, 'link');
      await wasSignedIn();
    });

    await testIf(reset, 'a reset', async () => {
      await succeeds('Account.requestPasswordReset', DEMO.name);
      await redeem('Account.resetPassword', reset, 'reset', { password: NEW_PASSWORD });
      assert.deepEqual([await tab.signedIn(), await logIn(), await logIn(NEW_PASSWORD)], [false, 'http', undefined]);
      await wasSignedIn();
    });

    await testIf(recoveryLink, 'a reset by a link that signs in, after its second factor', async () => {
      server.wantsCode = true;
      await succeeds('Account.requestPasswordReset', DEMO.name);
      const { error } = await tab.call('Account.loginWithLink', recoveryLink(mail.read('reset')));
      assert.equal(error.code, 'second_factor');
      await succeeds('Account.verifyCode', CODE);
      await succeeds('updateMe', { password: NEW_PASSWORD });
      assert.equal(server.accounts.get(DEMO.name), NEW_PASSWORD);
      await wasSignedIn();
    });

    for (const isSignedIn of format.verifiesSignedIn ? [true] : [false, true]) {
      await t.test(`a verification while signed ${isSignedIn ? 'in' : 'out'}`, async () => {
        if (isSignedIn) await logIn();
        if (format.resends) await succeeds('Account.resendVerification', DEMO.name);
        else mail.send('verification');
        await redeem('Account.verifyEmail', verification, 'verification');
        if (isSignedIn) await wasSignedIn();
      });
    }

    await testIf(passkeys, 'a passkey', async () => {
      await addAuthenticator(tab.page);
      await logIn();
      await succeeds('Passkeys.register', 'Laptop');
      await succeeds('logout');
      await succeeds('Passkeys.signIn');
      await wasSignedIn();
    });
  });
}

test("a 401 for a passkey's registration ends a cookie session only if the profile agrees", async (t) => {
  const { tab, server, logIn } = await openApp(t, allauth);
  await logIn();
  server.wantsPasswordAgain = true;
  assert.deepEqual([(await tab.call('Passkeys.register')).error.status, await tab.signedIn()], [401, true]);
  server.sessions.clear();
  assert.deepEqual([(await tab.call('Passkeys.register')).error.status, await tab.signedIn()], [401, false]);
});
