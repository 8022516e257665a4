import { AuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import { startTimer, type Timer } from '../waiting.js';
import { hasExpired, renewalTime } from './lifetime.js';
import type { SessionRecord } from './record.js';
import { renewalMethod } from './renewal-method.js';
import type { Renewal } from './renewal.js';
import type { Session } from './session.js';

/** Decides when the session is renewed or ends: by one timer, on waking, and at use. */
export interface Upkeep {
  /** Begins the background work. That waits until the app has had its chance to set up its HTTP client. */
  start(): void;
  /** Looks at the session again, after the options have changed. */
  review(): void;
  /**
   * The renewal that must end before the session can be used; undefined when none is needed. It never rejects.
   * With `early`, one that is merely due counts too.
   */
  ready(early?: boolean): Promise<void> | undefined;
  freshToken(): Promise<string | null>;
  renewNow(): Promise<string | null>;
  /** Deals with a 401 for a request that `sent` authorised. Tells whether there is a newer token to try. */
  recover(sent: SessionRecord, signal: AbortSignal): Promise<boolean>;
  /** Deals with a 401 that renewal did not mend. */
  giveUp(signal: AbortSignal): void;
}

export function createUpkeep({ options, lifetime }: Context, session: Session, renewal: Renewal): Upkeep {
  let started = false;
  let timer: Timer | undefined;

  const accessToken = (): string | null => session.get()?.accessToken || null;

  function dueAt(record: SessionRecord | null): number {
    if (!record) return renewal.mayRestore() ? 0 : Infinity;
    if (!renewalMethod(record, options)) return Infinity;
    // A renewal that failed stays due, though a 401 or the app asked for it ahead of its time.
    return renewal.pausedUntil() ? 0 : renewalTime(record, options.refreshMarginSeconds * 1000);
  }

  const renew = (): Promise<void> => renewal.renew().finally(schedule);
  // A failure has been reported, and the timer tries again.
  const renewQuietly = (): Promise<void> => renew().catch(() => undefined);

  function schedule(): void {
    const record = session.get();
    const expiresAt = record?.expiresAt ?? 0;
    const now = Date.now();
    const wakeAt = Math.min(Math.max(dueAt(record), renewal.pausedUntil()), expiresAt > now ? expiresAt : Infinity);
    clearTimeout(timer);
    if (started && wakeAt < Infinity && !lifetime.aborted) timer = startTimer(review, wakeAt - now);
  }

  function review(): void {
    if (!started) return;
    const record = session.get();
    if (Math.max(dueAt(record), renewal.pausedUntil()) > Date.now()) return schedule();
    // The token can run out while a slow renewal is under way.
    clearTimeout(timer);
    if (record?.expiresAt && !hasExpired(record)) timer = startTimer(review, record.expiresAt - Date.now());
    void renewQuietly();
  }

  function start(): void {
    if (started) return;
    started = true;
    // Timers stand still while the device sleeps. The listeners capture, to hear the document's events too.
    for (const event of ['online', 'visibilitychange', 'focus', 'pageshow', 'resume']) {
      globalThis.addEventListener?.(
        event,
        () => {
          if (event === 'online') renewal.resume();
          review();
        },
        { capture: true, signal: lifetime },
      );
    }
    lifetime.addEventListener('abort', () => clearTimeout(timer));
    review();
  }

  function ready(early?: boolean): Promise<void> | undefined {
    start();
    const record = session.get();
    const needed = record ? hasExpired(record) || (early && dueAt(record) <= Date.now()) : renewal.mayRestore();
    return needed ? renewQuietly() : undefined;
  }

  function giveUp(signal: AbortSignal): void {
    if (!signal.aborted && (options.logoutOnInvalidToken || options.session === 'cookie')) session.end('expired');
  }

  session.watch(schedule);

  return {
    start,
    review,
    ready,
    giveUp,
    async freshToken() {
      await ready(true);
      const record = session.get();
      // Still expired: this fails with the reason why renewal is pausing.
      if (record && hasExpired(record) && renewal.pausedUntil() > Date.now()) await renew();
      return accessToken();
    },
    async renewNow() {
      start();
      const record = session.get();
      if (record ? !renewalMethod(record, options) : !renewal.mayRestore()) {
        throw record && !record.final
          ? new AuthError(
              'config',
              'This session cannot be renewed: it needs refreshTokenUrl and, unless refreshWith says otherwise, a refresh token.',
            )
          : new AuthError('session_expired', 'There is no session that can be renewed.');
      }
      await renew();
      return accessToken();
    },
    async recover(sent, signal) {
      const record = session.get();
      if (!record || signal.aborted) return false;
      if (record.accessToken !== sent.accessToken) return true;
      if (!renewalMethod(record, options)) {
        giveUp(signal);
        return false;
      }
      await renewQuietly();
      const renewed = session.get();
      if (!renewed || signal.aborted) return false;
      // A sliding token that is neither accepted nor renewed has nothing left to run out.
      if (renewed.final) session.end('expired');
      return !renewed.final && (renewed.serial !== record.serial || renewed.id !== record.id);
    },
  };
}
