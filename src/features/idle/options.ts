import { check } from '../../core/config/checks.js';

export interface IdleOptions {
  /** The session ends this long after the last input. */
  afterSeconds: number;
  /** The warning begins this long before the end. The default is 60; 0 gives none. */
  warnSeconds?: number;
}

/** How long a user may be idle before the warning, and before the end. */
export interface IdleLimits {
  warnAtMs: number;
  endAtMs: number;
}

export function limitsOf(options: IdleOptions): IdleLimits {
  const { afterSeconds, warnSeconds = 60 } = { ...options };
  check("idleLogout's afterSeconds", afterSeconds, [
    'a number above 0',
    () => Number.isFinite(afterSeconds) && afterSeconds > 0,
  ]);
  check("idleLogout's warnSeconds, 60 unless given,", warnSeconds, [
    'a number from 0 to below afterSeconds',
    () => Number.isFinite(warnSeconds) && warnSeconds >= 0 && warnSeconds < afterSeconds,
  ]);
  return { warnAtMs: (afterSeconds - warnSeconds) * 1000, endAtMs: afterSeconds * 1000 };
}
