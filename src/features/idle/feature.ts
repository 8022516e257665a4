import type { AuthError } from '../../core/base/auth-error.js';
import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Keeper } from '../../core/session/keeper.js';
import { storedValue } from '../../core/session/storage-keys.js';
import { isPermanent } from '../renewal/retry-policy.js';
import type { IdleClock } from './idle-clock.js';
import { IdleLogout } from './idle-logout.js';
import { watchInput } from './input.js';
import { IDLE_LOGOUT, type IdleOffer } from './key.js';
import { type IdleLimits, type IdleOptions, limitsOf } from './options.js';
import { createSessionClock } from './session-clock.js';
import { createSignOutOnce } from './sign-out-once.js';

/** Once a restore has found nobody, the next session is a new one, though it may begin on the server's own page. */
function forgettingAtRefusal({ options }: Core, base: Keeper): Keeper {
  const { renewal } = base;
  if (!renewal) return base;
  const forget = (error: AuthError): never => {
    if (isPermanent(error)) storedValue(options, 'active').set();
    throw error;
  };
  return { ...base, renewal: { ...renewal, request: (signal) => renewal.request(signal).catch(forget) } };
}

function install(core: Core, limits: IdleLimits): IdleOffer {
  const { host, events, session, alarms, lifetime } = core;
  const { warnAtMs, endAtMs } = limits;
  const sessionClock = createSessionClock(core, limits, update);
  const signOutOnce = createSignOutOnce(core);
  const present = (): IdleClock | undefined => sessionClock.of(session.get());
  let shown: number | null = null;
  /** It waits for the alarm, since at a page load the app has not set up its HTTP client yet. */
  let tellIssuer: (() => Promise<void>) | undefined;
  let telling: Promise<void> | undefined;
  /** The page that has outlived its session, if one has. */
  let kept: { endsAt: number; onIdle(): void } | undefined;

  function secondsLeft(clock: IdleClock | undefined): number | null {
    const idleMs = clock?.idleMs() ?? 0;
    return idleMs < warnAtMs ? null : Math.ceil((endAtMs - idleMs) / 1000);
  }

  function show(seconds: number | null): void {
    if (seconds === shown) return;
    const begins = shown === null;
    (host.resolve(IdleLogout) as IdleLogout).secondsLeft = shown = seconds;
    if (begins && seconds) events.publish('auth:idle', { secondsLeft: seconds });
  }

  /** Takes back a warning at once. To give one is left to the alarm, by when the app has subscribed. */
  function update(): void {
    if (secondsLeft(present()) === null) show(null);
    alarms.schedule();
  }

  function countInput(clock: IdleClock): void {
    const isPending = clock.shareInMs() < Infinity;
    clock.touch();
    if (isPending) return;
    if (clock.shareInMs() <= 0) clock.share();
    update();
  }

  function onInput(): void {
    if (kept && Date.now() < kept.endsAt) kept.endsAt = Date.now() + endAtMs;
    const clock = present();
    if (clock && clock.idleMs() < warnAtMs) countInput(clock);
  }

  function dueInMs(): number {
    const clock = present();
    if (tellIssuer || secondsLeft(clock) !== shown) return 0;
    if (!clock) return Infinity;
    const nextChangeAtMs = shown ? endAtMs - (shown - 1) * 1000 : warnAtMs;
    return Math.min(nextChangeAtMs - clock.idleMs(), clock.shareInMs());
  }

  function tellIssuerNow(): Promise<void> | undefined {
    const tell = tellIssuer;
    tellIssuer = undefined;
    if (tell)
      telling = tell()
        .catch(events.report)
        .then(() => (telling = undefined));
    return telling;
  }

  watchInput(onInput, lifetime);
  globalThis.addEventListener?.('pagehide', () => present()?.share(true), { capture: true, signal: lifetime });

  return {
    stay() {
      const clock = present();
      if (!clock) return;
      if (clock.idleMs() < warnAtMs) return countInput(clock);
      clock.touch();
      clock.share(true);
      update();
    },
    runOn(record, until, onIdle) {
      kept = { endsAt: Date.now() + endAtMs - (sessionClock.of(record)?.idleMs() ?? 0), onIdle };
      until.addEventListener('abort', () => (kept = undefined));
    },
    limit: {
      reached: (record) => ((sessionClock.of(record)?.idleMs() ?? 0) >= endAtMs ? 'idle' : undefined),
      beforeEnd(record) {
        const clock = sessionClock.of(record);
        tellIssuer = () => signOutOnce(record).then(clock?.forget);
      },
    },
    alarm: {
      dueAt: () => Math.min(Date.now() + dueInMs(), kept?.endsAt ?? Infinity),
      ring() {
        if (kept && kept.endsAt <= Date.now()) kept.onIdle();
        const clock = present();
        void tellIssuerNow();
        if (clock && clock.shareInMs() <= 0) clock.share();
        show(secondsLeft(clock));
      },
    },
    // A cookie goes with every request until its logout has begun, which then holds requests back.
    request: ({ sender }) => (sender === 'app' ? tellIssuerNow() : undefined),
    keeper: (record, base) => (record ? base : forgettingAtRefusal(core, base)),
    configured() {
      sessionClock.reset();
      update();
    },
  };
}

/** Ends a session that has had no input for `afterSeconds`, and turns on the `IdleLogout` service. */
export function idleLogout(options: IdleOptions): Feature {
  const limits = limitsOf(options);
  // First, so that it sees the restore of whichever feature has one.
  const definition: FeatureDefinition = {
    feature: IDLE_LOGOUT,
    first: true,
    install: (core) => install(core, limits),
  };
  return definition;
}
