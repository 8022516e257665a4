// How long a token lives. Its life counts from its receipt, so it does not matter what time the device thinks it is.
import { AuthError } from '../base/auth-error.js';
import { jwtTimes } from '../base/jwt.js';
import { timeAtOwnServer } from './server-time.js';
import type { Credentials, Tokens } from './tokens.js';

/** A JWT's times are whole seconds, and a reply takes a while to arrive. */
const ROUNDING_MS = 2000;
/** The device's clock is doubted when it gives a token this much less life than the token's issuer does. */
const DOUBT_MS = 30_000;

/** Times in milliseconds by the device's clock. A token of unknown life has no `expiresAt`. */
export interface Lifetime {
  receivedAt: number;
  expiresAt?: number;
  /** How far the device's clock is ahead of the issuer's, where that is known. */
  clockOffset?: number;
}

type Earlier = Lifetime & { accessToken?: string };

/** The shortest of the lives that can be true of a token that was just issued. */
function shortest(...lives: number[]): number | undefined {
  const credible = lives.filter((ms) => ms > 0 && ms < Infinity);
  return credible.length ? Math.min(...credible) : undefined;
}

/**
 * The issuer's time, by what the earlier token showed of its clock. It is only needed where the new token's own `iat`
 * may be old: a sliding token keeps its first, and Simple JWT copies its refresh token's.
 */
function timeByEarlier(earlier: Earlier, accessToken: string | undefined): number {
  const { receivedAt, expiresAt = NaN } = earlier;
  const before = jwtTimes(earlier.accessToken);
  const { iat, exp, life } = jwtTimes(accessToken);
  const iatIsNew = iat !== before.iat && life <= expiresAt - receivedAt + ROUNDING_MS;
  const time = Date.now() - (earlier.clockOffset ?? expiresAt - before.exp);
  return iatIsNew || time < iat || time >= exp ? NaN : time;
}

/** The life of a token that was just issued, at a sign-in or, with `earlier`, at a renewal. */
export function freshLifetime({ accessToken, expiresIn = 0, serverTime }: Credentials, earlier?: Earlier): Lifetime {
  const receivedAt = Date.now();
  const { exp, iat, life } = jwtTimes(accessToken);
  const issuerTime = serverTime || (earlier && timeByEarlier(earlier, accessToken)) || iat;
  const stated = shortest(expiresIn * 1000, life, exp - issuerTime);
  if (!stated && exp <= issuerTime)
    throw new AuthError('token_invalid', "The token has expired already, by the server's own clock.");

  const repeated = earlier?.accessToken === accessToken ? earlier?.expiresAt : undefined;
  // With only `exp` to go by, one in the past says more about the clock than about the token.
  const left = stated ?? shortest((repeated ?? exp) - receivedAt);
  const clockOffset = receivedAt - issuerTime;
  return { receivedAt, expiresAt: left && receivedAt + left, clockOffset: exp > issuerTime ? clockOffset : undefined };
}

/** Adds a server's time to tokens whose life cannot be told without it, and whose reply did not show it. */
export async function withServerTime(tokens: Tokens): Promise<Tokens> {
  const { exp, life } = jwtTimes(tokens.accessToken);
  const stated = shortest((tokens.expiresIn ?? 0) * 1000, life) ?? NaN;
  const clockAgrees = exp - Date.now() > stated - DOUBT_MS;
  if (!exp || tokens.serverTime || clockAgrees) return tokens;
  const serverTime = await timeAtOwnServer();
  // That server may not be the issuer, so its clock does not get to refuse the token.
  return serverTime && serverTime < exp ? { ...tokens, serverTime } : tokens;
}

/** A token of unknown age has only the device's clock to go by, but never more left than its whole life. */
export function foundLifetime({ accessToken, expiresIn }: Tokens, clockOffset?: number): Lifetime {
  const now = Date.now();
  const { exp, life } = jwtTimes(accessToken);
  const deadlines = [exp + (clockOffset ?? 0), now + life, now + (expiresIn || NaN) * 1000].filter(Number.isFinite);
  if (!deadlines.length) return { receivedAt: now };
  const expiresAt = Math.min(...deadlines);
  return { receivedAt: Math.min(now, expiresAt), expiresAt, clockOffset };
}

export function hasExpired({ expiresAt }: Lifetime): boolean {
  return expiresAt !== undefined && expiresAt <= Date.now();
}
