import type { AuthOptions } from '../features/public-types.js';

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
