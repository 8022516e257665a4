import { AuthError } from '../../core/base/auth-error.js';
import type { Core } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { hasExpired, type Lifetime } from '../../core/session/lifetime.js';
import type { BackOff } from './back-off.js';
import type { RenewalOptions } from './options.js';
import type { Renewer } from './renewer.js';

const SHORTEST_GAP_MS = 1000;

/** When to renew: ahead of expiry, but never so early that a short token renews in a loop. */
export function renewalTime({ receivedAt, expiresAt }: Lifetime, marginMs: number): number {
  if (expiresAt === undefined) return Infinity;
  const aheadMs = Math.min(marginMs, (expiresAt - receivedAt) / 2);
  return Math.max(expiresAt - aheadMs, receivedAt + SHORTEST_GAP_MS);
}

/** Decides when the session is renewed: by the timer, at use, and when the app asks. */
export function renewalScheduler(core: Core<RenewalOptions>, renewer: Renewer, backOff: BackOff): Hooks {
  const { options, session, keeperOf, alarms, lifetime } = core;

  function dueAt(): number {
    const record = session.get();
    if (!record) return renewer.mayRestore() ? 0 : Infinity;
    if (!keeperOf(record).renewal) return Infinity;
    // A renewal that failed stays due, though a 401 or the app asked for it ahead of its time.
    return backOff.pause() ? 0 : renewalTime(record, options.refreshMarginSeconds * 1000);
  }

  function onOnline(): void {
    renewer.resume();
    alarms.review();
  }
  globalThis.addEventListener?.('online', onOnline, { signal: lifetime });

  return {
    configured: renewer.resume,
    alarm: {
      dueAt: () => (renewer.underWay() ? Infinity : Math.max(dueAt(), backOff.pause()?.until ?? 0)),
      // A failure has been reported, and sets the alarm again.
      ring: () => void renewer.renew().catch(() => undefined),
    },
    ready(need) {
      if (need === 'settled') return renewer.underWay();
      const record = session.get();
      const isUnusable = record ? hasExpired(record) : renewer.mayRestore();
      const isDue = need === 'fresh' && dueAt() <= Date.now();
      return isUnusable || isDue ? renewer.renew() : undefined;
    },
    calls: {
      async updateToken() {
        alarms.start();
        const record = session.get();
        if (record ? keeperOf(record).renewal : renewer.mayRestore()) return renewer.renew();
        if (!record || record.final) throw new AuthError('session_expired', 'There is no session that can be renewed.');
        throw new AuthError(
          'config',
          'This session cannot be renewed: it needs refreshTokenUrl and, unless refreshWith says otherwise, a refresh token.',
        );
      },
    },
  };
}
