import type { Failure, FailureReason } from '../core/base/failure.js';
import { account } from '../features/account/feature.js';
import { renewal } from '../features/renewal/index.js';
import { userProfile } from '../features/user/index.js';
import { type BackendPreset, settingsOf } from './preset.js';

export interface StrapiSettings {
  /** The REST API's prefix, `/api` by default. */
  prefix?: string;
  /** False if the server's `jwtManagement` is `legacy-support`. */
  refresh?: boolean;
  /** True if the server keeps the refresh token in a cookie, with `sessions.httpOnly`. */
  cookies?: boolean;
  /** False if the server sends no mail. */
  passwordReset?: boolean;
  /** True if the server's "Enable email confirmation" is on. */
  emailVerification?: boolean;
}

interface Refusal {
  error?: { message?: string };
  user?: { confirmed?: boolean };
}

/** Strapi's refusals have no codes, and are always in English. */
const REASONS: [message: RegExp, reason: FailureReason][] = [
  [/^Invalid identifier|current password is invalid/, 'wrong_credentials'],
  [/blocked/, 'locked'],
  [/not confirmed/, 'unverified'],
  [/^Incorrect code/, 'dead_link'],
];

function readFailure({ error, user }: Refusal): Failure {
  if (user?.confirmed === false) return { reason: 'unverified' };
  return { reason: REASONS.find(([pattern]) => pattern.test(error?.message ?? ''))?.[1] };
}

const twice = (password: unknown): object => ({ password, passwordConfirmation: password });

/** Strapi 5 with Users & Permissions. */
export function strapi(settings?: StrapiSettings): BackendPreset {
  const { prefix, refresh, cookies, ...has } = settingsOf('strapi', settings, {
    prefix: '/api',
    refresh: true,
    cookies: false,
    passwordReset: true,
    emailVerification: false,
  });
  const auth = `${prefix}/auth`;

  const flows = account({
    passwordReset: has.passwordReset && {
      request: { url: `${auth}/forgot-password` },
      reset: {
        url: `${auth}/reset-password`,
        body: ({ fields }) => ({ code: fields.code, ...twice(fields.password) }),
      },
    },
    // The mail's link leads to the server, which redirects to the app.
    emailVerification: has.emailVerification && { verify: false, resend: { url: `${auth}/send-email-confirmation` } },
    manage: {
      async password({ current, next }, send) {
        const reply = await send({
          url: `${auth}/change-password`,
          body: { currentPassword: current, ...twice(next) },
        });
        // The server kills the refresh cookie and sets no new one, so its new token would only put off the next login.
        return cookies ? { ...reply, body: {} } : reply;
      },
      sessions: refresh && {
        list: {
          url: `${auth}/sessions`,
          read: ({ data }: { data: { id: string; deviceName?: string }[] }) =>
            data.map((each) => ({ ...each, userAgent: each.deviceName })),
        },
        end: { url: ({ id }) => `${auth}/sessions/${encodeURIComponent(id)}` },
      },
    },
  });

  return {
    options: {
      loginUrl: `${auth}/local`,
      signupUrl: `${auth}/local/register`,
      responseTokenProp: 'jwt',
      responseRefreshTokenProp: 'refreshToken',
      refreshTokenUrl: refresh ? `${auth}/refresh` : null,
      refreshWith: cookies ? 'cookie' : 'refreshToken',
      refreshBody: (refreshToken) => ({ refreshToken }),
      logoutUrl: refresh ? `${auth}/logout` : null,
      logoutOnInvalidToken: true,
      profileUrl: `${prefix}/users/me?populate=role`,
      loadUser: true,
      rolesClaim: 'role.type',
      readFailure,
    },
    features: [renewal(), userProfile(), flows],
    fields: { identifier: 'identifier', username: 'username', displayName: false },
  };
}
