// What to tell a developer whose options do not fit the backend's reply. It names keys, and never their values.
import { isObject, pathsTo, valueAt } from '../base/json.js';
import type { Context } from '../config/context.js';

const ACCESS_KEY = /^((access|auth|bearer)_?token|token|access|jwt|key)$/i;
const REFRESH_KEY = /^refresh_?(token)?$/i;

/** Why a reply that should have a token has none, and what to do. */
export function adviceOnMissingToken(body: unknown): string {
  if (!isObject(body))
    return "It is not a JSON object. Check baseUrl, and a dev server's proxy. If the backend sets a cookie, set session: 'cookie'.";
  const keys = `Its keys are: ${Object.keys(body).join(', ')}.`;
  if (valueAt(body, 'two_factor'))
    return `${keys} It asks for a second factor: add account({ twoFactor: true }) to the option features.`;
  const [usual] = pathsTo(body, ACCESS_KEY);
  const other = usual ? `, which may be '${usual}'.` : ". If the backend sets a cookie, set session: 'cookie'.";
  return `${keys} Set responseTokenProp to the one that holds it${other}`;
}

/** For a reply in which the options have found no refresh token. */
export function warnOfMissedRefreshToken({ warn }: Context, body: unknown): void {
  const [usual] = pathsTo(body, REFRESH_KEY).filter((path) => valueAt(body, path));
  if (usual) warn(`The session will not be renewed. Set responseRefreshTokenProp: '${usual}'.`);
}
