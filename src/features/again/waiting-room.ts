import { AuthError } from '../../core/base/auth-error.js';
import { startTimer } from '../../core/base/waiting.js';
import type { Context } from '../../core/config/context.js';

/** A page that polls must not fill the memory. Later requests are turned away, since the user's own are the first. */
const MOST_WAITING = 100;

/** Where requests wait for their user. */
export interface WaitingRoom {
  /** Resolves with the signal that the room is emptied with. It rejects if there is none, or when any of `signals` aborts. */
  enter(...signals: (AbortSignal | undefined)[]): Promise<AbortSignal>;
  /** Lets all go: for the session that `signal` stands for, or else for none. */
  empty(signal?: AbortSignal): void;
}

const turnedAway = (why: string): AuthError => new AuthError('aborted', `The request was not sent: ${why}.`);

export function createWaitingRoom({ options }: Context): WaitingRoom {
  const waiting = new Set<(outcome: AbortSignal | string) => void>();

  return {
    enter: (...signals) =>
      new Promise((resolve, reject) => {
        if (waiting.size >= MOST_WAITING) throw turnedAway(`${MOST_WAITING} others wait for the user to sign in`);
        const cancel = (): void => leave('it was cancelled');
        const timer = startTimer(
          () => leave('nobody signed in within signInTimeoutSeconds'),
          options.signInTimeoutSeconds * 1000,
        );
        function leave(outcome: AbortSignal | string): void {
          waiting.delete(leave);
          clearTimeout(timer);
          for (const signal of signals) signal?.removeEventListener('abort', cancel);
          if (typeof outcome === 'string') reject(turnedAway(outcome));
          else resolve(outcome);
        }
        waiting.add(leave);
        for (const signal of signals) signal?.addEventListener('abort', cancel);
        if (signals.some((signal) => signal?.aborted)) cancel();
      }),
    empty(signal) {
      for (const leave of waiting) leave(signal ?? 'its user did not sign in again');
    },
  };
}
