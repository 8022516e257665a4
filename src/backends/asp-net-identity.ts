import type { Failure, FailureReason } from '../core/base/failure.js';
import { account } from '../features/account/feature.js';
import { cookieSession } from '../features/cookie-session/index.js';
import { renewal } from '../features/renewal/index.js';
import { userProfile } from '../features/user/index.js';
import { type BackendPreset, settingsOf } from './preset.js';

export interface AspNetIdentitySettings {
  /** The group that `MapIdentityApi` is mapped in. None by default. */
  prefix?: string;
  /** Keeps the session in Identity's cookie, in place of bearer tokens. The server must add a `POST /logout`. */
  cookies?: boolean;
  /** True if the server sets `RequireConfirmedEmail`. */
  emailVerification?: boolean;
  /** False if the server sends no mail. */
  passwordReset?: boolean;
  /** True if the server's own `IEmailSender` puts the reset code in a link to the app. */
  resetByLink?: boolean;
}

type Problem = { detail?: string; errors?: Record<string, string[]> };
type TwoFactor = { sharedKey: string; isTwoFactorEnabled: boolean; recoveryCodesLeft: number };

/** By a login's result, or by the code of an `IdentityError`. */
const REASONS = new Map<unknown, FailureReason>([
  ['LockedOut', 'locked'],
  ['NotAllowed', 'unverified'],
  ['PasswordMismatch', 'wrong_credentials'],
  ['InvalidTwoFactorCode', 'wrong_code'],
]);

/** Complaints come under their codes, such as `PasswordTooShort`, and not under their fields. */
function failureIn({ detail, ...problem }: Problem, deadReset: FailureReason): Failure {
  const errors = problem.errors ?? {};
  const codes = Object.keys(errors);
  const about = (field: RegExp): string[] => codes.flatMap((code) => (field.test(code) && errors[code]) || []);
  const reason = errors.InvalidToken ? deadReset : REASONS.get(detail ?? codes[0]);
  return reason ? { reason } : { fields: { password: about(/^Password/), email: about(/Email|UserName/) } };
}

/** ASP.NET Core Identity's `MapIdentityApi`. */
export function aspNetIdentity(settings?: AspNetIdentitySettings): BackendPreset {
  const { prefix, cookies, emailVerification, passwordReset, resetByLink } = settingsOf('aspNetIdentity', settings, {
    prefix: '',
    cookies: false,
    emailVerification: false,
    passwordReset: true,
    resetByLink: false,
  });
  const loginUrl = `${prefix}/login${cookies ? '?useCookies=true' : ''}`;
  const info = `${prefix}/manage/info`;
  const twoFactor = { url: `${prefix}/manage/2fa`, method: 'POST', asks: false, body: () => ({}) } as const;
  return {
    options: {
      loginUrl,
      signupUrl: `${prefix}/register`,
      loginOnSignup: false,
      profileUrl: info,
      readFailure: (body: Problem) => failureIn(body, resetByLink ? 'dead_link' : 'wrong_code'),
      ...(cookies
        ? { session: 'cookie', logoutUrl: `${prefix}/logout` }
        : {
            loadUser: true,
            responseTokenProp: 'accessToken',
            responseRefreshTokenProp: 'refreshToken',
            responseExpiresInProp: 'expiresIn',
            refreshTokenUrl: `${prefix}/refresh`,
            refreshBody: (refreshToken) => ({ refreshToken }),
          }),
    },
    features: [
      ...(cookies ? [cookieSession()] : [renewal(), userProfile()]),
      account({
        twoFactor: {
          isChallenge: (body: Problem) => body.detail === 'RequiresTwoFactor',
          verify: {
            url: loginUrl,
            body: ({ credentials, code, recovery }) => ({
              ...credentials,
              [recovery ? 'twoFactorRecoveryCode' : 'twoFactorCode']: code,
            }),
          },
        },
        passwordReset: passwordReset && {
          by: resetByLink ? 'link' : 'code',
          request: { url: `${prefix}/forgotPassword` },
          reset: {
            url: `${prefix}/resetPassword`,
            body: ({ fields: { code, password, ...others } }) => ({
              ...others,
              resetCode: code,
              newPassword: password,
            }),
          },
        },
        emailVerification: emailVerification && {
          verify: { url: `${prefix}/confirmEmail`, method: 'GET' },
          resend: { url: `${prefix}/resendConfirmationEmail` },
        },
        manage: {
          password: { url: info, body: ({ current, next }) => ({ oldPassword: current, newPassword: next }) },
          email: { url: info, asks: false, body: ({ email }) => ({ newEmail: email }) },
          twoFactor: {
            get: {
              ...twoFactor,
              read: (body: TwoFactor) => ({ on: body.isTwoFactorEnabled, recoveryCodesLeft: body.recoveryCodesLeft }),
            },
            setUp: { ...twoFactor, read: (body: TwoFactor) => ({ secret: body.sharedKey }) },
            // Codes that are left from an earlier time would otherwise stay, unseen.
            enable: {
              ...twoFactor,
              body: ({ code }) => ({ enable: true, twoFactorCode: code, resetRecoveryCodes: true }),
            },
            recoveryCodes: { ...twoFactor, body: () => ({ resetRecoveryCodes: true }) },
            // A new key turns the factor off, and leaves a lost phone useless at the next set-up.
            disable: { ...twoFactor, body: () => ({ resetSharedKey: true, forgetMachine: true }) },
          },
        },
      }),
    ],
    fields: { displayName: false },
  };
}
