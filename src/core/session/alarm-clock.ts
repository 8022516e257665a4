import type { HookLists } from '../base/hooks.js';
import { startTimer, type Timer } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { Session } from './session.js';

/** Timers stand still while the device sleeps, so the time is looked at again on each of these. */
const WAKING_EVENTS = ['online', 'visibilitychange', 'focus', 'pageshow', 'resume'];

export interface AlarmHook {
  /** Work that is due at a time by the device's clock. After `ring`, it must be due later. */
  alarm?: { dueAt(): number; ring(): void };
}

/** The app's one timer, which ends the session at its expiry and rings the features' alarms. */
export interface AlarmClock {
  /** Begins the background work. That waits until the app has had its chance to set up its HTTP client. */
  start(): void;
  /** Rings what is due, and sets the timer. */
  review(): void;
  /** Sets the timer, after an alarm's time has changed. */
  schedule(): void;
}

export function createAlarmClock({ lifetime }: Context, session: Session, hooks: HookLists<AlarmHook>): AlarmClock {
  let started = false;
  let timer: Timer | undefined;

  function schedule(): void {
    if (!started || lifetime.aborted) return;
    const expiresAt = session.get()?.expiresAt ?? 0;
    const alarmTimes = hooks.alarm.map((alarm) => alarm.dueAt());
    const now = Date.now();
    const wakeAt = Math.min(expiresAt > now ? expiresAt : Infinity, ...alarmTimes);
    clearTimeout(timer);
    if (wakeAt < Infinity) timer = startTimer(review, wakeAt - now);
  }

  function review(): void {
    if (!started) return;
    // Looking at the session ends one that has run out.
    session.get();
    for (const alarm of hooks.alarm) {
      if (alarm.dueAt() <= Date.now()) alarm.ring();
    }
    schedule();
  }

  session.watch(schedule);
  lifetime.addEventListener('abort', () => clearTimeout(timer));

  return {
    review,
    schedule,
    start() {
      if (started) return;
      started = true;
      // The listeners capture, to hear the document's events too.
      for (const event of WAKING_EVENTS)
        globalThis.addEventListener?.(event, review, { capture: true, signal: lifetime });
      review();
    },
  };
}
