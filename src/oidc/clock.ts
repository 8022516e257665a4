import type { Claims } from '../core/base/jwt.js';
import { timeAtOwnServer, timeOf } from '../core/session/server-time.js';

/** How far the device's clock may be behind a token's `iat`, and ahead of it, and still be believed. Entra backdates `iat` by minutes. */
const BEHIND_SECONDS = 30;
const AHEAD_SECONDS = 600;

/**
 * The seconds to add to the device's clock when checking an ID token that has just come in `response`.
 * Where the two disagree, the token alone cannot tell an old token from a wrong clock, so a server's clock decides.
 */
export async function clockError({ iat, exp }: Claims, response: Response): Promise<number> {
  const now = (): number => Date.now() / 1000;
  if (typeof iat !== 'number') return 0;
  if (now() > iat - BEHIND_SECONDS && now() < Math.min(Number(exp), iat + AHEAD_SECONDS)) return 0;
  // A cached reply can show an old date, but it is never earlier than the token was issued.
  const serverMs = timeOf(response) ?? (await timeAtOwnServer()) ?? 0;
  return Math.max(serverMs / 1000, iat) - now();
}
