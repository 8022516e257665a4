import { cookieSession } from '../features/cookie-session/index.js';
import { type BackendPreset, settingsOf } from './preset.js';

export interface OAuth2ProxySettings {
  /** `--proxy-prefix`, which is `/oauth2` by default. */
  prefix?: string;
  /** Where a logout leads on to. The provider's logout page ends the session there too. `/` by default. */
  afterLogout?: string;
}

/** oauth2-proxy, on the app's own origin. */
export function oauth2Proxy(settings?: OAuth2ProxySettings): BackendPreset {
  const { prefix, afterLogout } = settingsOf('oauth2Proxy', settings, { prefix: '/oauth2', afterLogout: '/' });
  const page = (name: string, next: string): string => `${prefix}/${name}?rd=${encodeURIComponent(next)}`;
  return {
    options: {
      session: 'cookie',
      profileUrl: `${prefix}/userinfo`,
      // Where `--skip-auth-route` covers that address, a visitor gets an empty object in place of a 401.
      responseUserProp: (body: object) => Object.keys(body).length > 0 && body,
      userIdProp: 'user',
      rolesClaim: 'groups',
      signupUrl: false,
      loginPageUrl: (returnTo) => page('start', returnTo),
      logoutPageUrl: () => page('sign_out', afterLogout),
    },
    features: [cookieSession()],
  };
}
