import { type Failure, reasonNamed } from '../core/base/failure.js';
import { cookieSession } from '../features/cookie-session/index.js';
import { type BackendPreset, settingsOf } from './preset.js';

export interface AuthJsSettings {
  /** The server's `basePath`, `/auth` by default. Next.js has `/api/auth`. */
  prefix?: string;
  /** The id of the credentials provider, `credentials` by default. */
  provider?: string;
  /** True sends visitors to the server's own sign-in page, which offers all of its providers. */
  loginPage?: boolean;
}

/** A refusal is a redirect to the sign-in page. Its `code` is that of the error which `authorize` threw. */
function readFailure(_body: unknown, { url }: Response): Failure {
  const query = new URLSearchParams(url.split('?')[1]);
  if (query.get('error') !== 'CredentialsSignin') return {};
  return { reason: reasonNamed(query.get('code')) ?? 'wrong_credentials' };
}

/** Auth.js, also known as NextAuth.js. */
export function authJs(settings?: AuthJsSettings): BackendPreset {
  const { prefix, provider, loginPage } = settingsOf('authJs', settings, {
    prefix: '/auth',
    provider: 'credentials',
    loginPage: false,
  });
  const profileUrl = `${prefix}/session`;
  const endingAt = (path: string, end: string): string => `${prefix}${path}?callbackUrl=${encodeURIComponent(end)}`;

  return {
    options: {
      session: 'cookie',
      csrf: { url: `${prefix}/csrf`, responseProp: 'csrfToken', field: 'csrfToken' },
      // Every post is redirected. The profile is the one place that is sure to answer the page.
      loginUrl: endingAt(`/callback/${provider}`, profileUrl),
      logoutUrl: endingAt('/signout', profileUrl),
      loginPageUrl: loginPage ? (returnTo) => endingAt('/signin', new URL(returnTo, location.href).href) : null,
      signupUrl: false,
      profileUrl,
      responseUserProp: 'user',
      readFailure,
    },
    features: [cookieSession()],
  };
}
