import type { Failure } from '../core/base/failure.js';
import { account } from '../features/account/feature.js';
import { renewal } from '../features/renewal/index.js';
import { userProfile } from '../features/user/index.js';
import { type BackendPreset, settingsOf } from './preset.js';
import { tokenPair } from './token-pair.js';

export interface DjoserSettings {
  /** Where `djoser.urls` and `djoser.urls.jwt` are included. `/auth` by default. */
  prefix?: string;
  /** False if `LOGIN_FIELD` is `email`. */
  username?: boolean;
  /** `SEND_ACTIVATION_EMAIL` */
  emailVerification?: boolean;
  /** False if the server sets no `PASSWORD_RESET_CONFIRM_URL`. */
  passwordReset?: boolean;
}

type Complaints = Partial<Record<'uid' | 'token' | 'current_password', string[]>>;

/** djoser with Simple JWT. */
export function djoser(settings?: DjoserSettings): BackendPreset {
  const { prefix, username, emailVerification, passwordReset } = settingsOf('djoser', settings, {
    prefix: '/auth',
    username: true,
    emailVerification: false,
    passwordReset: true,
  });
  const [users, loginUrl] = [`${prefix}/users`, `${prefix}/jwt/create/`];
  // The server ignores the second one, unless its settings have it retyped.
  const newPassword = (password: unknown): object => ({ new_password: password, re_new_password: password });

  function readFailure(body: Complaints, { status, url }: Response): Failure | false {
    if (body.uid || body.token || (status === 403 && url.endsWith('/activation/'))) return { reason: 'dead_link' };
    if (body.current_password) return { reason: 'wrong_credentials' };
    // An account that awaits its activation is refused in the same words, which then are all that is known.
    return status === 401 && url.endsWith(loginUrl) && !emailVerification && { reason: 'wrong_credentials' };
  }

  return {
    options: {
      ...tokenPair(loginUrl, `${prefix}/jwt/refresh/`),
      signupUrl: `${users}/`,
      loginOnSignup: false,
      profileUrl: `${users}/me/`,
      profileMethod: 'patch',
      loadUser: true,
      readFailure,
    },
    features: [
      renewal(),
      userProfile(),
      account({
        passwordReset: passwordReset && {
          request: { url: `${users}/reset_password/` },
          reset: {
            url: `${users}/reset_password_confirm/`,
            body: ({ fields: { password, ...link } }) => ({ ...link, ...newPassword(password) }),
          },
        },
        emailVerification: emailVerification && {
          verify: { url: `${users}/activation/` },
          resend: {
            url: `${users}/resend_activation/`,
            // An address that awaits no activation gets an empty 400.
            accepts: (body, { ok, status }) => ok || (status === 400 && !Object.keys(body as object).length),
          },
        },
        manage: {
          password: {
            url: `${users}/set_password/`,
            body: ({ current, next }) => ({ current_password: current, ...newPassword(next) }),
          },
          // With activation mails, the server would lock the user out until they open the new link.
          email: username && !emailVerification && { url: `${users}/me/`, method: 'PATCH', asks: false },
          deleteAccount: { url: `${users}/me/`, body: ({ proof }) => ({ current_password: proof.password }) },
        },
      }),
    ],
    fields: { displayName: false, passwordConfirmation: 're_password', ...(username && { username: 'username' }) },
  };
}
