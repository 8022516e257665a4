import { renewal } from '../features/renewal/index.js';
import { type BackendPreset, settingsOf } from './preset.js';
import { tokenPair } from './token-pair.js';

export interface SimpleJwtSettings {
  /** Where `TokenObtainPairView` is routed, without the last slash. `/api/token` by default. */
  prefix?: string;
  /** True if the server routes `blacklist/` to `TokenBlacklistView`. A logout then ends the refresh token. */
  blacklist?: boolean;
  /** False if the user model's `USERNAME_FIELD` is `email`. */
  username?: boolean;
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
