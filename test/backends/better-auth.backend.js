// The real better-auth, with every flow that the preset knows, and as it comes.
import { passkey } from '@better-auth/passkey';
import { admin, bearer, emailOTP, twoFactor } from 'better-auth/plugins';
import { appCode } from '../sample/support/account.js';
import { startBetterAuth } from './better-auth-server.js';

/** The real hash takes a tenth of a second, and says nothing of the protocol. */
const PLAIN_PASSWORDS = { hash: async (password) => password, verify: async ({ hash, password }) => hash === password };

const cookieIn = ({ headers }) => ({
  cookie: headers
    .getSetCookie()
    .map((each) => each.split(';')[0])
    .join('; '),
});

/** `settingsFor(mail, appOrigin)` gives better-auth's settings. `mail(address, { link, code })` delivers one. */
const startWith = (settingsFor) =>
  async function start(t, { appOrigin }) {
    const sent = [];
    const settings = settingsFor((to, mail) => void sent.push({ to, ...mail }), appOrigin);
    const emailAndPassword = { password: PLAIN_PASSWORDS, ...settings.emailAndPassword };
    const { url, auth, tables, endSessions } = await startBetterAuth(t, { appOrigin, ...settings, emailAndPassword });
    const change = ({ email }, values) =>
      void Object.assign(
        tables.user.find((row) => row.email === email),
        values,
      );
    return {
      url,
      endSessions,
      api: `${url}/things`,
      mails: (address) => sent.filter(({ to }) => to === address),
      async addUser({ name, email, password }) {
        await auth.api.signUpEmail({ body: { name, email, password } });
        change({ email }, { emailVerified: true });
        endSessions();
      },
      lock: (user) => change(user, { banned: true }),
      giveRole: (user) => change(user, { role: 'user,admin' }),
      async enrol({ email, password }) {
        const headers = cookieIn(await auth.api.signInEmail({ body: { email, password }, returnHeaders: true }));
        const { totpURI, backupCodes } = await auth.api.enableTwoFactor({ body: { password }, headers });
        const secret = new URL(totpURI).searchParams.get('secret');
        await auth.api.verifyTOTP({ body: { code: appCode(secret) }, headers });
        return { secret, recoveryCodes: backupCodes };
      },
    };
  };

const withMail = (mail, appOrigin) => ({
  emailAndPassword: {
    requireEmailVerification: true,
    sendResetPassword: async ({ user, url }) => mail(user.email, { link: url }),
  },
  emailVerification: {
    sendVerificationEmail: async ({ user, token }) => mail(user.email, { link: `${appOrigin}/verify?token=${token}` }),
  },
  user: { deleteUser: { enabled: true }, changeEmail: { enabled: true } },
});

const COMMON = ['signup', 'weakPassword', 'user', 'revocation', 'editProfile', 'changePassword', 'sessions'];
const WITH_MAIL = [...COMMON, 'confirm', 'resend', 'reset', 'lock', 'roles', 'changeEmail', 'deleteAccount'];
const MAIL_SETTINGS = 'passwordReset: true, emailVerification: true, changeEmail: true, deleteAccount: true';

export const withCookies = {
  name: 'better-auth',
  page: 'better-auth.md',
  preset: `betterAuth({ ${MAIL_SETTINGS}, twoFactor: true, emailLogin: true, passkeys: true })`,
  flows: [...WITH_MAIL, 'twoFactor', 'recoveryCode', 'setUpFactor', 'passkeys'],
  says: { taken: false },
  start: startWith((mail, appOrigin) => ({
    ...withMail(mail, appOrigin),
    plugins: [
      admin(),
      twoFactor(),
      emailOTP({ sendVerificationOTP: async ({ email, otp }) => mail(email, { code: otp }) }),
      passkey({ rpID: 'localhost', origin: appOrigin }),
    ],
  })),
};

export const withBearer = {
  name: 'better-auth with bearer tokens',
  page: 'better-auth.md#bearer-tokens',
  preset: `betterAuth({ cookies: false, ${MAIL_SETTINGS} })`,
  flows: WITH_MAIL,
  says: { taken: false },
  start: startWith((mail, appOrigin) => ({
    ...withMail(mail, appOrigin),
    hostname: '127.0.0.1',
    plugins: [admin(), bearer({ requireSignature: true })],
  })),
};

export const asItComes = {
  name: 'better-auth as it comes',
  preset: 'betterAuth()',
  flows: COMMON,
  start: startWith(() => ({})),
};

export default [withCookies, withBearer];
