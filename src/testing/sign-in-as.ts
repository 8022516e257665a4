import type { AuthApi } from '../core/auth-api.js';
import { AuthError } from '../core/base/auth-error.js';
import { isObject } from '../core/base/json.js';
import { randomText } from '../core/base/random.js';
import type { Claims } from '../core/base/jwt.js';
import { unsignedJwt } from './unsigned-jwt.js';

/**
 * Signs a user in for a test, on either Aurelia version. Nothing is sent or stored, and the router stays where it is.
 * The session never expires, and its token is an unsigned JWT that holds the claims.
 */
export function signInAs(auth: AuthApi, claims: Claims = {}): void {
  if (typeof auth?.core !== 'function') {
    throw new AuthError(
      'config',
      "signInAs takes the app's auth service first: container.get(AuthService), or IAuthService on Aurelia 2.",
    );
  }
  if (!isObject(claims))
    throw new AuthError('config', "signInAs takes the claims as an object, such as { sub: '1', roles: ['admin'] }.");
  const accessToken = unsignedJwt(claims);
  const { session, pageWatch } = auth.core();
  session.assume({
    id: randomText(),
    serial: 0,
    accessToken,
    claims: { ...claims },
    receivedAt: Date.now(),
    isAssumed: true,
  });
  pageWatch.keep();
}
