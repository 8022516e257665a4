/** A place in the order of sign-ins. */
export interface Turn {
  /** Aborts when another sign-in begins, or at a logout. */
  superseded: AbortSignal;
  /** Whether a later sign-in has succeeded, or a logout has come since. */
  isOutdated(): boolean;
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

export function createSignInOrder(): SignInOrder {
  let begun = 0;
  let settled = 0;
  let latest = new AbortController();

  function take(): Turn {
    const place = ++begun;
    const earlier = latest;
    const own = (latest = new AbortController());
    earlier.abort();
    return {
      superseded: own.signal,
      isOutdated: () => place < settled,
      settle() {
        settled = place;
      },
    };
  }

  return { take, signal: () => latest.signal, cancelAll: () => take().settle() };
}
