import { aborted, AuthError } from './auth-error.js';

/** A longer delay overflows and fires at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** A timer that is this late was held up with the whole page, by a dialog, a long task or sleep. */
const LATE_MS = 100;
/** The time that a reply then gets to come through, since it may have been waiting behind the timer. */
const CATCH_UP_MS = 1000;

export type Awaitable<Value> = Value | Promise<Value>;

export type Timer = ReturnType<typeof setTimeout>;

export function startTimer(action: () => void, ms: number): Timer {
  return setTimeout(action, Math.max(0, Math.min(ms, LONGEST_DELAY_MS)));
}

/** Not by `instanceof`: many Aurelia 1 apps replace the global Promise, which async functions do not use. */
export function isPromise<Value>(value: Value | Promise<Value>): value is Promise<Value> {
  return typeof (value as Promise<Value> | undefined)?.then === 'function';
}

/** Goes on with a value: at once if it is there, so that a request which need not wait does not. */
export function andThen<Value, Result>(
  value: Awaitable<Value>,
  next: (value: Value) => Awaitable<Result>,
): Awaitable<Result> {
  return isPromise(value) ? value.then(next) : next(value);
}

/** The same for work that may or may not be needed. */
export function after(
  work: Promise<unknown> | undefined,
  next: () => Promise<void> | undefined,
): Promise<void> | undefined {
  return work ? work.then(next) : next();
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
    if (unless?.aborted) wake();
  });
}

/** A signal that aborts with the first of these. */
export function anySignal(...signals: (AbortSignal | undefined)[]): AbortSignal {
  const any = new AbortController();
  for (const signal of signals) {
    if (signal?.aborted) any.abort(signal.reason);
    signal?.addEventListener('abort', () => any.abort(signal.reason), { signal: any.signal });
  }
  return any.signal;
}

/** Waits for a promise, but no longer than `ms`, and whether or not it fails. */
export function waitAtMost(ms: number, promise: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = startTimer(resolve, ms);
    const done = (): void => resolve(clearTimeout(timer));
    promise.then(done, done);
  });
}

export interface TimeLimit {
  seconds: number;
  /** What the `timeout` error says. */
  message: string;
}

/** The limit that an option sets on waiting for `subject`. */
export function timeLimit<Option extends string>(
  options: Record<NoInfer<Option>, number>,
  option: Option,
  subject: string,
): TimeLimit {
  const seconds = options[option];
  return { seconds, message: `${subject} did not answer in ${seconds} s. ${option} sets the limit.` };
}

/** Runs `work` until it ends, the time is up, or a signal aborts. It settles even if `work` never does. */
export function withTimeLimit<Result>(
  { seconds, message }: TimeLimit,
  signals: (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const cancelled = new AbortController();
  const settled = new AbortController();
  const deadline = Date.now() + seconds * 1000;
  let timer: Timer;
  return new Promise<Result>((resolve, reject) => {
    const stop = (error: AuthError): void => {
      reject(error);
      cancelled.abort();
    };
    const timeOut = (): void => stop(new AuthError('timeout', message));
    timer = startTimer(() => {
      if (Date.now() - deadline > LATE_MS) timer = startTimer(timeOut, CATCH_UP_MS);
      else timeOut();
    }, seconds * 1000);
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
