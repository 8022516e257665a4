import { firstAnswer, type HookLists } from '../base/hooks.js';
import type { AlarmClock } from './alarm-clock.js';
import { hasExpired } from './lifetime.js';
import type { Session } from './session.js';

/** What a caller needs of the session: a token that has not expired, one that is not about to, or no change under way. */
export type Need = 'valid' | 'fresh' | 'settled';

export interface ReadyHook {
  /** The work that must end before the session meets a need, if there is any. */
  ready?(need: Need): Promise<void> | undefined;
}

/** Lets guards and requests wait for a session that is being renewed or restored. */
export interface Readiness {
  /** Undefined if there is nothing to wait for. It never rejects. */
  wait(need: Need): Promise<void> | undefined;
  /** The access token once it is fresh. Rejects with the reason why an expired one could not be renewed. */
  freshToken(): Promise<string | null>;
}

export function createReadiness(session: Session, alarms: AlarmClock, hooks: HookLists<ReadyHook>): Readiness {
  function work(need: Need): Promise<void> | undefined {
    alarms.start();
    return firstAnswer(hooks.ready, (ready) => ready(need));
  }

  return {
    wait: (need) => work(need)?.catch(() => undefined),
    async freshToken() {
      await work('fresh')?.catch((error: unknown) => {
        const record = session.get();
        if (record && hasExpired(record)) throw error;
      });
      return session.get()?.accessToken ?? null;
    },
  };
}
