import { AuthError } from '../../core/base/auth-error.js';
import { parseJson, valueAt } from '../../core/base/json.js';
import type { Core } from '../../core/core.js';
import { storedValue } from '../../core/session/storage-keys.js';
import { backOffMs, LONGEST_RETRY_AFTER_MS } from './retry-policy.js';

/** The wait after a failure that may pass. */
export interface Pause {
  error: AuthError;
  until: number;
  /** The end of the wait that the server asked for with Retry-After, which nothing cuts short. */
  firmUntil: number;
  failures: number;
}

export interface BackOff {
  /** The pause after the last failure, which may be over. None once a renewal has succeeded. */
  pause(): Pause | undefined;
  start(error: AuthError, wait?: { firmMs?: number; ms?: number }): Pause;
  /** Takes on a Retry-After that another tab, or this one before a reload, was given for this session. */
  adoptStored(): void;
  /** Ends the plugin's own part of the wait. */
  shorten(): void;
}

export function createBackOff({ options, session, lifetime }: Core): BackOff {
  // A Web Lock would end with the page that holds it.
  const stored = storedValue(options, 'retry');
  const sessionId = (): string => session.get()?.id ?? 'restore';
  let pause: Pause | undefined;

  session.watch(({ tab, previous }) => {
    pause = undefined;
    // The wait may be that of a session which another tab keeps to itself.
    const isOwn = valueAt(parseJson(stored.get()), 'id') === (previous?.id ?? 'restore');
    if (tab === 'this' && isOwn) stored.set();
  }, lifetime);

  const start: BackOff['start'] = (error, { firmMs = 0, ms = backOffMs(pause?.failures ?? 0) } = {}) => {
    const now = Date.now();
    const failures = (pause?.failures ?? 0) + 1;
    pause = { error, failures, until: now + Math.max(ms, firmMs), firmUntil: now + firmMs };
    if (firmMs > 0) stored.set(JSON.stringify({ id: sessionId(), until: now + firmMs }));
    return pause;
  };

  return {
    start,
    pause: () => pause,
    adoptStored() {
      const wait = parseJson(stored.get());
      const until = Number(valueAt(wait, 'until'));
      const firmMs = until - Date.now();
      const holds = valueAt(wait, 'id') === sessionId() && firmMs > 0 && firmMs <= LONGEST_RETRY_AFTER_MS;
      if (!holds || (pause && pause.firmUntil >= until)) return;
      start(new AuthError('http', 'The server has asked, by Retry-After, that renewal waits.'), { firmMs, ms: 0 });
    },
    shorten() {
      if (pause) pause.until = pause.firmUntil;
    },
  };
}
