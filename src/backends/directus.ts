import type { Failure, FailureReason } from '../core/base/failure.js';
import { valueAt } from '../core/base/json.js';
import { account } from '../features/account/feature.js';
import { renewal } from '../features/renewal/index.js';
import { userProfile } from '../features/user/index.js';
import { type BackendPreset, settingsOf } from './preset.js';

export interface DirectusSettings {
  /** What the server's paths begin with. None by default. */
  prefix?: string;
  /** False if the server sends no mail. */
  passwordReset?: boolean;
  /** The app's route that a reset mail leads to, `/reset` by default. */
  resetPage?: string;
  /** False if the server's "Verify Email" is off. */
  emailVerification?: boolean;
  twoFactor?: boolean;
  /** True if the users' policy lets them delete themselves. */
  deleteAccount?: boolean;
}

interface Refusal {
  errors?: { message: string; extensions?: { code?: string; field?: string; reason?: string } }[];
}

const REASONS: Record<string, FailureReason | undefined> = {
  INVALID_CREDENTIALS: 'wrong_credentials',
  INVALID_OTP: 'wrong_code',
  USER_SUSPENDED: 'locked',
};

function readRefusal({ errors }: Refusal, { status, url }: Response): Failure {
  const { message = '', extensions = {} } = errors?.[0] ?? {};
  const { code = '', reason = '', field = /^"(\w+)"/.exec(reason)?.[1] } = extensions;
  if (field === 'otp') return { reason: 'wrong_code' };
  // The first sentence of such a message only names the field.
  if (field) return { fields: { [field]: [reason || message.replace(/^Validation failed .*?\. /, '')] } };
  const isForLink = /\/(password\/reset|verify-email)\b/.test(url) && [400, 401, 403].includes(status);
  return { reason: isForLink ? 'dead_link' : REASONS[code] };
}

/** Directus 11, with its tokens in JSON. */
export function directus(settings?: DirectusSettings): BackendPreset {
  const { prefix, resetPage, ...has } = settingsOf('directus', settings, {
    prefix: '',
    passwordReset: true,
    resetPage: '/reset',
    emailVerification: true,
    twoFactor: true,
    deleteAccount: false,
  });
  const loginUrl = `${prefix}/auth/login`;
  const signupUrl = `${prefix}/users/register`;
  const me = `${prefix}/users/me`;

  const flows = account({
    twoFactor: has.twoFactor && {
      isChallenge: (body) => valueAt(body, 'errors.0.extensions.code') === 'INVALID_OTP',
      verify: { url: loginUrl, body: ({ credentials, code }) => ({ ...credentials, otp: code }) },
      recovery: false,
    },
    passwordReset: has.passwordReset && {
      request: {
        url: `${prefix}/auth/password/request`,
        body: ({ email, fields, addressOf }) => ({ ...fields, email, reset_url: addressOf(resetPage) }),
      },
      reset: { url: `${prefix}/auth/password/reset` },
    },
    emailVerification: has.emailVerification && {
      // A success is a redirect to the user's page in the Data Studio.
      verify: {
        url: `${signupUrl}/verify-email`,
        method: 'GET',
        accepts: (_body, { url }) => url.includes('/admin/users/'),
      },
      resend: false,
    },
    manage: {
      profile: { keys: { first_name: 'Name' } },
      password: { url: me, method: 'PATCH', asks: false, body: ({ next }) => ({ password: next }) },
      email: { url: me, method: 'PATCH', asks: false },
      twoFactor: has.twoFactor && {
        get: { url: me, read: (body) => ({ on: Boolean(valueAt(body, 'data.tfa_secret')) }) },
        setUp: {
          url: `${me}/tfa/generate`,
          asks: 'password',
          read: ({ data }: { data: { secret: string; otpauth_url: string } }) => ({
            secret: data.secret,
            uri: data.otpauth_url,
          }),
        },
        enable: {
          url: `${me}/tfa/enable`,
          body: ({ code, replies }) => ({ otp: code, secret: valueAt(replies.setUp, 'data.secret') }),
        },
        recoveryCodes: false,
        disable: { url: `${me}/tfa/disable`, body: ({ proof }) => ({ otp: proof.code }) },
      },
      deleteAccount: has.deleteAccount && { url: ({ user }) => `${prefix}/users/${String(user.id)}`, asks: false },
    },
  });

  return {
    options: {
      loginUrl,
      signupUrl,
      // No signup signs in. One that waits for its mail is read as unverified, since a taken address gets the same 204.
      loginOnSignup: has.emailVerification,
      responseTokenProp: 'data.access_token',
      responseRefreshTokenProp: 'data.refresh_token',
      refreshTokenUrl: `${prefix}/auth/refresh`,
      refreshBody: (token) => ({ refresh_token: token, mode: 'json' }),
      logoutUrl: `${prefix}/auth/logout`,
      profileUrl: me,
      profileMethod: 'patch',
      loadUser: true,
      responseUserProp: 'data',
      rolesClaim: 'role',
      readFailure: (body: Refusal, response) =>
        response.status === 204 ? { reason: 'unverified' } : readRefusal(body, response),
    },
    features: [renewal(), userProfile(), flows],
    fields: { displayName: 'first_name' },
  };
}
