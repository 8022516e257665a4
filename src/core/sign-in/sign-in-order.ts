import { isLogout } from '../session/change.js';
import type { Session } from '../session/session.js';

/** A place in the order of sign-ins. */
export interface Turn {
  /** Aborts when another sign-in begins, or at a logout. */
  superseded: AbortSignal;
  /** Aborts when a later sign-in has succeeded, or at a logout. Its request must stop then, since the reply may set a cookie. */
  outdated: AbortSignal;
  /** Outdates every earlier turn. */
  settle(): void;
}

/** Keeps sign-ins and logouts in the order in which they were asked for, whatever order the replies come in. */
export interface SignInOrder {
  take(): Turn;
  /** Aborts when the next sign-in begins, or at a logout. It is for what leads up to a sign-in, and is none yet. */
  signal(): AbortSignal;
  /** Makes every sign-in that is under way come to nothing. */
  cancelAll(): void;
}

/** The default reason has a stack trace, which holds the next turn. One old signal would then keep all later ones in memory. */
const OVERTAKEN = 'overtaken';

export function createSignInOrder(session: Session): SignInOrder {
  let latest = new AbortController();
  /** The turns that are not outdated yet, the earliest first. */
  const open: AbortController[] = [];

  function take(): Turn {
    const earlier = latest;
    const own = (latest = new AbortController());
    const outdated = new AbortController();
    open.push(outdated);
    earlier.abort(OVERTAKEN);
    return {
      superseded: own.signal,
      outdated: outdated.signal,
      settle() {
        for (const turn of open.splice(0, open.indexOf(outdated))) turn.abort(OVERTAKEN);
      },
    };
  }

  const cancelAll = (): void => take().settle();

  session.watch((change) => {
    if (isLogout(change)) cancelAll();
  });

  return { take, signal: () => latest.signal, cancelAll };
}
