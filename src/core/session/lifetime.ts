import { jwtTimes } from './jwt.js';
import { expiredOnArrival, type Tokens } from './tokens.js';

const SHORTEST_RENEWAL_GAP_MS = 1000;

/** Times in milliseconds by the device's clock. A token of unknown life has no `expiresAt`. */
export interface Lifetime {
  receivedAt: number;
  expiresAt?: number;
}

/** A token that was just issued lives from its receipt, so it does not matter what time the device thinks it is. */
export function freshLifetime({ accessToken, expiresIn = 0 }: Tokens): Lifetime {
  const receivedAt = Date.now();
  const { exp, life } = jwtTimes(accessToken);
  if (expiresIn <= 0 && life <= 0) throw expiredOnArrival();
  // With only `exp` to go by, one in the past says more about the clock than about the token.
  const left = [expiresIn * 1000, life, exp - receivedAt].find((ms) => ms > 0 && ms < Infinity);
  return { receivedAt, expiresAt: left && receivedAt + left };
}

/** The deadline of a renewed token that `exp - iat` would overrate: the same token again, or one that keeps its first `iat`. */
export function carriedDeadline(previous: Lifetime & Tokens, { accessToken, expiresIn }: Tokens): number | undefined {
  const [before, after] = [jwtTimes(previous.accessToken), jwtTimes(accessToken)];
  const gained = accessToken === previous.accessToken ? 0 : (after.iat === before.iat && after.exp - before.exp) || NaN;
  const deadline = (previous.expiresAt ?? NaN) + gained;
  return !expiresIn && deadline > Date.now() ? deadline : undefined;
}

/** A token of unknown age has only the device's clock to go by, but never more left than its whole life. */
export function foundLifetime({ accessToken, expiresIn }: Tokens): Lifetime {
  const now = Date.now();
  const { exp, life } = jwtTimes(accessToken);
  const expiresAt = Math.min(...[exp, now + life, now + (expiresIn || NaN) * 1000].filter(Number.isFinite));
  return expiresAt < Infinity ? { receivedAt: Math.min(now, expiresAt), expiresAt } : { receivedAt: now };
}

export function hasExpired({ expiresAt }: Lifetime): boolean {
  return expiresAt !== undefined && expiresAt <= Date.now();
}

/** When to renew: ahead of expiry, but never so early that a short token renews in a loop. */
export function renewalTime({ receivedAt, expiresAt }: Lifetime, marginMs: number): number {
  if (expiresAt === undefined) return Infinity;
  return Math.max(expiresAt - Math.min(marginMs, (expiresAt - receivedAt) / 2), receivedAt + SHORTEST_RENEWAL_GAP_MS);
}
