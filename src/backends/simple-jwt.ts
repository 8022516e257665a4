import type { AuthOptions } from '../features/public-types.js';
import { renewal } from '../features/renewal/index.js';
import { type BackendPreset, settingsOf } from './preset.js';

export interface SimpleJwtSettings {
  /** Where `TokenObtainPairView` is routed, without the last slash. `/api/token` by default. */
  prefix?: string;
  /** True if the server routes `blacklist/` to `TokenBlacklistView`. A logout then ends the refresh token. */
  blacklist?: boolean;
  /** False if the user model's `USERNAME_FIELD` is `email`. */
  username?: boolean;
}

/** Simple JWT's two views, wherever they are routed. */
export function tokenPair(loginUrl: string, refreshTokenUrl: string): AuthOptions {
  return {
    loginUrl,
    responseTokenProp: 'access',
    responseRefreshTokenProp: 'refresh',
    refreshTokenUrl,
    refreshBody: (refresh) => ({ refresh }),
    // The refresh token of a deleted or inactive user still gives tokens, which every view then refuses.
    logoutOnInvalidToken: true,
  };
}

/** Django REST framework with Simple JWT. */
export function simpleJwt(settings?: SimpleJwtSettings): BackendPreset {
  const { prefix, blacklist, username } = settingsOf('simpleJwt', settings, {
    prefix: '/api/token',
    blacklist: false,
    username: true,
  });
  return {
    options: {
      ...tokenPair(`${prefix}/`, `${prefix}/refresh/`),
      signupUrl: false,
      ...(blacklist ? { logoutUrl: `${prefix}/blacklist/` } : {}),
      readFailure: (_body, { status, url }) =>
        status === 401 && url.endsWith(`${prefix}/`) && { reason: 'wrong_credentials' },
    },
    features: [renewal()],
    fields: username ? { username: 'username' } : {},
  };
}
