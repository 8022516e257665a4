import type { Claims } from '../../core/base/jwt.js';
import { timeAtOwnServer, timeOf } from '../../core/session/server-time.js';

/** How far the device's clock may be behind a token's `iat`, and ahead of it, and still be believed. Entra backdates `iat` by minutes. */
const BEHIND_SECONDS = 30;
const AHEAD_SECONDS = 600;

const now = (): number => Date.now() / 1000;

/** Whether the token is new by the device's clock, and passes every check of its times. */
function fitsDeviceClock({ iat, nbf = iat, exp, auth_time: signedInAt }: Claims, maxAge: number | undefined): boolean {
  const from = Math.max(Number(iat), Number(nbf)) - BEHIND_SECONDS;
  const tooOldAt = maxAge === undefined ? Infinity : Number(signedInAt) + maxAge;
  return now() > from && now() < Math.min(Number(exp), Number(iat) + AHEAD_SECONDS, tooOldAt);
}

/**
 * The seconds to add to the device's clock when checking an ID token that has just come in `response`.
 * The token alone cannot tell an old token from a wrong clock, so a server's clock decides.
 */
export async function clockError(claims: Claims, response: Response, maxAge?: number): Promise<number> {
  const shown = timeOf(response);
  if (typeof claims.iat !== 'number' || (!shown && fitsDeviceClock(claims, maxAge))) return 0;
  const serverMs = shown ?? (await timeAtOwnServer()) ?? 0;
  // A cached reply can show an old date, but it is never earlier than the token was issued.
  return Math.max(serverMs / 1000, claims.iat) - now();
}
