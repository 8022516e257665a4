import { aborted, AuthError } from './auth-error.js';
import type { CurrentOptions } from './config/options.js';

/** A longer delay overflows and fires at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

export type Timer = ReturnType<typeof setTimeout>;

export function startTimer(action: () => void, ms: number): Timer {
  return setTimeout(action, Math.min(ms, LONGEST_DELAY_MS));
}

/** Not by `instanceof`: many Aurelia 1 apps replace the global Promise, which async functions do not use. */
export function isPromise<Value>(value: Value | Promise<Value>): value is Promise<Value> {
  return typeof (value as Promise<Value> | undefined)?.then === 'function';
}

/** Resolves after `ms`, or as soon as `unless` aborts. */
export function sleep(ms: number, unless?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      unless?.removeEventListener('abort', wake);
      resolve(clearTimeout(timer));
    };
    const timer = startTimer(wake, ms);
    unless?.addEventListener('abort', wake);
  });
}

/** Waits for a promise, but no longer than `ms`, and whether or not it fails. */
export function waitAtMost(ms: number, promise: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = startTimer(resolve, ms);
    const done = (): void => resolve(clearTimeout(timer));
    promise.then(done, done);
  });
}

/** Runs `work` until it ends, the time in the option `limit` is up, or a signal aborts. It settles even if `work` never does. */
export function withTimeLimit<Result>(
  options: CurrentOptions,
  limit: 'requestTimeoutSeconds' | 'signInTimeoutSeconds',
  subject: string,
  signals: (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const cancelled = new AbortController();
  const settled = new AbortController();
  let timer: Timer;
  return new Promise<Result>((resolve, reject) => {
    const stop = (error: AuthError): void => {
      reject(error);
      cancelled.abort();
    };
    const seconds = options[limit];
    timer = startTimer(
      () => stop(new AuthError('timeout', `${subject} did not answer in ${seconds} s. ${limit} sets the limit.`)),
      seconds * 1000,
    );
    for (const signal of signals) {
      if (signal?.aborted) throw aborted();
      signal?.addEventListener('abort', () => stop(aborted()), { signal: settled.signal });
    }
    work(cancelled.signal).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    settled.abort();
  });
}
