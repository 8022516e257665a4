import { openChannel } from '../../core/base/channel.js';
import type { Core } from '../../core/core.js';
import { isSignInHere, type SessionChange } from '../../core/session/change.js';
import type { SessionRecord } from '../../core/session/record.js';
import { createIdleClock, type IdleClock } from './idle-clock.js';
import type { IdleLimits } from './options.js';
import { storedActivity } from './stored-activity.js';

/** Keeps an idle clock for whichever session the tab has. */
export interface SessionClock {
  /** None for a record whose change has not reached this feature yet: it may be a sign-in. */
  of(record: SessionRecord | null): IdleClock | undefined;
  /** Starts again from the storage, whose keys may have changed. */
  reset(): void;
}

/** `onChange` is called after a change of the session, and after input in another tab. */
export function createSessionClock(core: Core, limits: IdleLimits, onChange: () => void): SessionClock {
  const { session, lifetime } = core;
  /** Undefined until the first look. */
  let followed: SessionRecord | null | undefined;
  let clock: IdleClock | undefined;

  const post = openChannel<[key: string, time: number]>('idle', lifetime, ([key, time]) => {
    if (key !== clock?.key) return;
    clock.hear(time);
    onChange();
  });

  function open(record: SessionRecord, isSignIn: boolean): IdleClock {
    const stored = storedActivity(core, record, isSignIn, limits.endAtMs);
    return createIdleClock(stored, limits, (time) => post([stored.key, time]), isSignIn);
  }

  function follow(change: SessionChange): void {
    const { record, previous, cause, tab, scope } = change;
    const isAnotherUser = change.kind === 'began' && change.user === 'other';
    if (!record) {
      // An idle ending forgets the time once the issuer is told. A provider's session outlives a token, and may be restored.
      const keepsTime = cause === 'idle' || (cause === 'expired' && previous?.provider);
      if (!keepsTime) clock?.forget();
      clock = undefined;
    } else if (isSignInHere(change) && cause !== 'setToken') {
      clock = open(record, true);
    } else if (!followed || isAnotherUser || scope !== core.keeperOf(followed).scope) {
      clock = open(record, isSignInHere(change));
      // The news of another tab's sign-in can come ahead of the time that it has stored.
      if (tab === 'other' && cause !== 'restore' && !record.serial) clock.hear(record.receivedAt);
    }
    followed = record;
    onChange();
  }
  session.watch(follow, lifetime);

  return {
    of(record) {
      if (followed === undefined) {
        followed = record;
        clock = record ? open(record, false) : undefined;
      }
      return record === followed ? clock : undefined;
    },
    reset() {
      followed = undefined;
    },
  };
}
