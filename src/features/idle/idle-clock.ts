import type { IdleLimits } from './options.js';
import type { StoredActivity } from './stored-activity.js';

/** Under constant input, the storage is written this often, or twelve times within a limit of less than a minute. */
const WRITE_GAP_MS = 5000;

/** How long the user of one session has been idle, in any of its tabs. */
export interface IdleClock {
  key: string;
  idleMs(): number;
  /** Counts input in this tab. */
  touch(): void;
  /** Counts a time at which another tab had input. */
  hear(time: number): void;
  /** In how long this tab's input is due to be shared. */
  shareInMs(): number;
  /** Tells the other tabs of this one's input. It is stored too, if that is due or `urgent`. */
  share(urgent?: boolean): void;
  /** Removes the stored time, unless it is that of a later session. */
  forget(): void;
}

/** Gives the age of a moment. The device's clock counts sleep, and the page's own cannot be set back. */
function ageOf(time: number): () => number {
  const pageTime = performance.now() - Math.max(0, Date.now() - time);
  return () => Math.max(Date.now() - time, Math.floor(performance.now() - pageTime));
}

export function createIdleClock(
  stored: StoredActivity,
  { warnAtMs, endAtMs }: IdleLimits,
  tellTabs: (time: number) => void,
  isSignIn: boolean,
): IdleClock {
  const writeGapMs = Math.min(WRITE_GAP_MS, endAtMs / 12);
  // Other tabs must hear of input well before they would warn.
  const shareGapMs = Math.min(writeGapMs, warnAtMs / 3);
  let sinceInput = ageOf(0);
  let sinceShared = sinceInput;
  let sinceWritten = sinceInput;
  let lastHeard = 0;
  /** This tab's last input, until it is stored. */
  let ownInputAt = 0;
  let sharedInputAt = 0;

  function hear(time: number): void {
    // After the device's clock was set back, an old time would pass for new input at every look.
    if (time === lastHeard) return;
    lastHeard = time;
    if (Date.now() - time >= sinceInput()) return;
    sinceInput = ageOf(time);
    // This tab's own input is older, and need not be shared any more.
    ownInputAt = sharedInputAt = 0;
  }

  function touch(): void {
    ownInputAt = Date.now();
    sinceInput = ageOf(ownInputAt);
  }

  function share(urgent?: boolean): void {
    if (!ownInputAt) return;
    lastHeard = sharedInputAt = ownInputAt;
    tellTabs(ownInputAt);
    const writes = urgent || sinceWritten() >= writeGapMs;
    if (writes) stored.set(ownInputAt);
    sinceShared = ageOf(Date.now());
    if (!writes) return;
    sinceWritten = sinceShared;
    ownInputAt = sharedInputAt = 0;
  }

  const found = isSignIn ? 0 : stored.get();
  hear(found);
  // A session that began without this feature has no time either. One in the future is from before the clock was set back.
  if (!found || found > Date.now()) {
    touch();
    share(true);
  }

  return {
    key: stored.key,
    hear,
    touch,
    share,
    idleMs() {
      // A tab that wakes has not had its messages yet.
      if (sinceInput() >= warnAtMs) hear(stored.get());
      return sinceInput();
    },
    shareInMs: () => (ownInputAt === sharedInputAt ? Infinity : shareGapMs - sinceShared()),
    forget() {
      const time = stored.get();
      if (time === lastHeard || Date.now() - time >= sinceInput()) stored.set();
    },
  };
}
