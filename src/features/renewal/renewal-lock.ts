import { AuthError } from '../../core/base/auth-error.js';
import { sleep, timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { SessionRecord } from '../../core/session/record.js';
import type { Pause } from './back-off.js';
import { createTabLock } from './tab-lock.js';

/** How long a token stays flagged as spent, and how long a tab that finds the flag waits for the new one. */
const SPENT_FLAG_MS = 30_000;
const CATCH_UP_MS = 5000;
const CATCH_UP_STEP_MS = 10;

/** The lock under which a session's refresh token is spent, with what its holders tell the next. */
export interface RenewalLock {
  /**
   * Runs `work` under the lock, once this tab has whatever tokens the last holder got. `work` must read the session anew,
   * and commit any change, with a higher `serial`, before it ends. The time limit is on the wait alone.
   */
  run<Result>(signal: AbortSignal, work: () => Promise<Result>): Promise<Result>;
  /** Tells the next holder to wait before it tries to renew. */
  flagPause(pause: Pause): Promise<void>;
  /** The waits that other tabs have flagged, in milliseconds from now. */
  pauses(): Promise<{ firmMs: number; ms: number }[]>;
}

/** Names one state of the session, as a prefix of flags. */
function versionOf(record: SessionRecord | null): string {
  return record ? `${record.id}:${record.serial}:` : 'restore:';
}

export function createRenewalLock(core: Core): RenewalLock {
  const { options, session } = core;
  const lock = createTabLock(core);

  function storedVersion(): string {
    session.reload();
    return versionOf(session.get());
  }

  /** The next holder of a Web Lock can still read the old tokens from the storage. */
  async function catchUp(): Promise<void> {
    const deadline = Date.now() + CATCH_UP_MS;
    while ((await lock.flags(storedVersion())).includes('spent')) {
      if (Date.now() > deadline)
        throw new AuthError('timeout', 'Another tab renewed the session, but its tokens have not reached this one.');
      await sleep(CATCH_UP_STEP_MS);
    }
  }

  async function asHolder<Result>(work: () => Promise<Result>): Promise<Result> {
    await catchUp();
    const before = session.get();
    try {
      return await work();
    } finally {
      const isSpent = before && versionOf(before) !== versionOf(session.get());
      if (isSpent) await lock.setFlag(`${versionOf(before)}spent`, SPENT_FLAG_MS);
    }
  }

  return {
    async run<Result>(signal: AbortSignal, work: () => Promise<Result>) {
      let result!: Result;
      let released: Promise<void> | undefined;
      const acquire = (waiting: AbortSignal): Promise<void> =>
        new Promise((granted, failed) => {
          released = lock.run(waiting, async () => {
            granted();
            result = await asHolder(work);
          });
          released.catch(failed);
        });
      await withTimeLimit(
        timeLimit(options, 'requestTimeoutSeconds', 'The tab that is renewing the session'),
        [signal],
        acquire,
      );
      await released;
      return result;
    },
    flagPause: ({ firmUntil, until }) =>
      lock.setFlag(`${versionOf(session.get())}${firmUntil}:${until}`, until - Date.now()),
    async pauses() {
      const flags = await lock.flags(versionOf(session.get()));
      return flags.map((flag) => {
        const [firmMs = 0, ms = 0] = flag.split(':').map((time) => Number(time) - Date.now());
        return { firmMs, ms };
      });
    },
  };
}
