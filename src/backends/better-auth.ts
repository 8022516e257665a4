import type { Failure, FailureReason } from '../core/base/failure.js';
import { valueAt } from '../core/base/json.js';
import { account } from '../features/account/feature.js';
import { cookieSession } from '../features/cookie-session/index.js';
import { passkeySteps } from '../features/passkeys/preset-steps.js';
import { userProfile } from '../features/user/index.js';
import { type BackendPreset, settingsOf } from './preset.js';

/** A flow is off unless named, as it is on the server. */
export interface BetterAuthSettings {
  /** The server's `basePath`, `/api/auth` by default. */
  prefix?: string;
  /** False for the `bearer` plugin. */
  cookies?: boolean;
  passwordReset?: boolean;
  /** The app's route that a reset mail leads to, `/reset` by default. */
  resetPage?: string;
  emailVerification?: boolean;
  /** For the `twoFactor` plugin. */
  twoFactor?: boolean;
  /** For the `emailOTP` plugin. */
  emailLogin?: boolean;
  /** Lists the passkeys of the `passkey` plugin on the account page. */
  passkeys?: boolean;
  changeEmail?: boolean;
  deleteAccount?: boolean;
}

interface Refusal {
  code?: string;
  message?: string;
  token?: string | null;
}

interface Session {
  id: string;
  token: string;
  userAgent?: string;
  updatedAt?: string;
}

const REASONS: [code: RegExp, reason: FailureReason][] = [
  [/^INVALID_(EMAIL_OR_)?PASSWORD$/, 'wrong_credentials'],
  [/^BANNED_USER|_LOCKED$/, 'locked'],
  [/^EMAIL_NOT_VERIFIED/, 'unverified'],
  [/^INVALID_(BACKUP_)?CODE|^INVALID_OTP|^OTP_.*EXPIRED/, 'wrong_code'],
  [/^INVALID_TOKEN|^TOKEN_EXPIRED/, 'dead_link'],
  [/^SESSION_NOT_FRESH/, 'confirm_identity'],
];

function readFailure({ code = '', message = '', token }: Refusal): Failure {
  if (/^PASSWORD_TOO_/.test(code)) return { fields: { password: [message] } };
  if (/^USER_ALREADY_EXISTS|^INVALID_EMAIL$/.test(code)) return { fields: { email: [message] } };
  // A signup that must be confirmed is answered with the user and no session.
  return { reason: token === null ? 'unverified' : REASONS.find(([pattern]) => pattern.test(code))?.[1] };
}

/** better-auth with `emailAndPassword`. It needs no better-auth client. */
export function betterAuth(settings?: BetterAuthSettings): BackendPreset {
  const { prefix, cookies, resetPage, ...has } = settingsOf('betterAuth', settings, {
    prefix: '/api/auth',
    cookies: true,
    passwordReset: false,
    resetPage: '/reset',
    emailVerification: false,
    twoFactor: false,
    emailLogin: false,
    passkeys: false,
    changeEmail: false,
    deleteAccount: false,
  });
  const post = (path: string): { url: string; method: string } => ({ url: prefix + path, method: 'POST' });
  const get = (path: string): { url: string; method: string } => ({ url: prefix + path, method: 'GET' });

  const flows = account({
    twoFactor: has.twoFactor && {
      isChallenge: (body) => valueAt(body, 'twoFactorRedirect'),
      isOver: (body) => valueAt(body, 'code') === 'INVALID_TWO_FACTOR_COOKIE',
      verify: {
        url: ({ recovery, replies }) =>
          `${prefix}/two-factor/verify-${recovery ? 'backup-code' : replies.send ? 'otp' : 'totp'}`,
        body: ({ code, fields }) => ({ ...fields, code }),
      },
    },
    emailLogin: has.emailLogin && {
      send: {
        ...post('/email-otp/send-verification-otp'),
        body: ({ email, fields }) => ({ ...fields, email, type: 'sign-in' }),
      },
      verify: { ...post('/sign-in/email-otp'), body: ({ email, code }) => ({ email, otp: code }) },
      link: false,
    },
    passwordReset: has.passwordReset && {
      request: {
        ...post('/request-password-reset'),
        body: ({ email, fields, addressOf }) => ({ ...fields, email, redirectTo: addressOf(resetPage) }),
      },
      reset: { ...post('/reset-password'), body: ({ fields }) => ({ ...fields, newPassword: fields.password }) },
    },
    emailVerification: has.emailVerification && {
      verify: get('/verify-email'),
      resend: post('/send-verification-email'),
    },
    manage: {
      profile: { ...post('/update-user'), keys: { name: 'Name' } },
      password: {
        ...post('/change-password'),
        body: ({ current, next }) => ({ currentPassword: current, newPassword: next }),
      },
      email: has.changeEmail && { ...post('/change-email'), asks: false, body: ({ email }) => ({ newEmail: email }) },
      twoFactor: has.twoFactor && {
        get: { ...get('/get-session'), read: (body) => ({ on: valueAt(body, 'user.twoFactorEnabled') === true }) },
        setUp: {
          ...post('/two-factor/enable'),
          asks: 'password',
          read: ({ totpURI: uri }: { totpURI: string }) => ({ uri, secret: /secret=(\w+)/.exec(uri)?.[1] ?? '' }),
        },
        // The recovery codes came with the secret.
        enable: async ({ code, replies }, send) => ({
          ...(await send({ ...post('/two-factor/verify-totp'), body: { code } })),
          body: { recoveryCodes: replies.setUp?.backupCodes },
        }),
        recoveryCodes: {
          ...post('/two-factor/generate-backup-codes'),
          asks: 'password',
          read: ({ backupCodes }: { backupCodes: string[] }) => ({ recoveryCodes: backupCodes }),
        },
        disable: { ...post('/two-factor/disable'), asks: 'password' },
      },
      passkeys: has.passkeys && {
        list: get('/passkey/list-user-passkeys'),
        remove: { ...post('/passkey/delete-passkey'), body: ({ id }) => ({ id }) },
      },
      // The server names a session by its token, which is kept from the page's list.
      sessions: {
        async list(_input, send) {
          const own = valueAt((await send(get('/get-session'))).body, 'session.id');
          const reply = await send(get('/list-sessions'));
          const body = (reply.body as Session[]).map(({ id, userAgent, updatedAt }) => ({
            id,
            userAgent,
            lastActiveAt: updatedAt,
            current: id === own,
          }));
          return { ...reply, body };
        },
        async end({ id }, send) {
          const reply = await send(get('/list-sessions'));
          const token = (reply.body as Session[]).find((each) => each.id === id)?.token ?? '';
          return send({ ...post('/revoke-session'), body: { token } });
        },
      },
      deleteAccount: has.deleteAccount && post('/delete-user'),
    },
  });

  return {
    options: {
      session: cookies ? 'cookie' : 'token',
      loginUrl: `${prefix}/sign-in/email`,
      signupUrl: `${prefix}/sign-up/email`,
      logoutUrl: `${prefix}/sign-out`,
      profileUrl: `${prefix}/get-session`,
      loadUser: true,
      responseUserProp: 'user',
      responseTokenProp: (_body, { headers }) => headers.get('set-auth-token'),
      // The admin plugin joins a user's roles with commas.
      rolesClaim: ({ role }) => (typeof role === 'string' ? role.split(',') : role),
      logoutOnInvalidToken: true,
      logoutOnEmptyProfile: true,
      readFailure,
    },
    features: [
      cookieSession(),
      userProfile(),
      flows,
      passkeySteps({
        loginOptions: get('/passkey/generate-authenticate-options'),
        login: post('/passkey/verify-authentication'),
        registerOptions: get('/passkey/generate-register-options'),
        register: post('/passkey/verify-registration'),
      }),
    ],
    fields: { displayName: 'name', remember: cookies ? 'rememberMe' : undefined },
  };
}
