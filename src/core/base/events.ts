import { AuthError, toAuthError } from './auth-error.js';
import type { Host } from './host.js';

/** Why the session changed. `external` is another tab, or other code that wrote to the storage. */
export type ChangeReason =
  'login' | 'signup' | 'authenticate' | 'setToken' | 'logout' | 'expired' | 'idle' | 'restore' | 'refresh' | 'external';

/** Why a session ended, where this tab knows. */
export type Ending = Extract<ChangeReason, 'logout' | 'expired' | 'idle'>;

export interface AuthChange {
  authenticated: boolean;
  reason: ChangeReason;
}

/** A sign-in that waits for a code. */
export interface Challenge {
  kind: 'twoFactor' | 'emailCode';
  /** The body of the reply that asked for the code, without its tokens. */
  body: unknown;
}

/** Each event and what it carries. `unknown` is the body of the backend's reply. */
export interface AuthEvents {
  'auth:login': unknown;
  'auth:signup': unknown;
  'auth:authenticate': unknown;
  'auth:unlink': unknown;
  'auth:challenge': Challenge;
  'auth:logout': undefined;
  'auth:change': AuthChange;
  'auth:refresh': undefined;
  'auth:expired': undefined;
  /** The warning before an idle logout has begun. */
  'auth:idle': { secondsLeft: number };
  /** An API at `url` wants another sign-in, for which `provider` and `params` go to `authenticate`. */
  'auth:step-up': { provider: string; url: string; params: Record<string, string> };
  'auth:error': AuthError;
}

export interface Subscription {
  dispose(): void;
}

export interface Events {
  on<Name extends keyof AuthEvents>(event: Name, listener: (payload: AuthEvents[Name]) => void): Subscription;
  publish<Name extends keyof AuthEvents>(event: Name, payload?: AuthEvents[Name]): void;
  /** Logs and publishes a failure, once however many callers share it. */
  report(thrown: unknown): AuthError;
  /** Reports that an option's function threw: once, since it is called again and again. */
  reportOption(name: string, thrown: unknown): void;
  /** Keeps an error that is part of a normal flow from being logged and published. */
  expect(error: AuthError): AuthError;
  /** Reports a failure and throws it on. */
  fail(thrown: unknown): never;
  /** Keeps events back until `release`, for a time when the app cannot have subscribed yet. */
  hold(): void;
  release(): void;
}

export function createEvents(host: Host): Events {
  const subscribers = new Set<{ event: string; listener(payload: unknown): void }>();
  const reported = new WeakSet<AuthError>();
  const faultyOptions = new Set<string>();
  let held: (() => void)[] | undefined;

  function deliver(event: string, send: () => unknown): void {
    (async () => send())().catch((error: unknown) =>
      host.log.error(`A subscriber of ${event} threw: ${String(error)}`),
    );
  }

  function publish(event: string, payload?: unknown): void {
    if (held) {
      held.push(() => publish(event, payload));
      return;
    }
    for (const subscriber of [...subscribers]) {
      if (subscriber.event === event) deliver(event, () => subscriber.listener(payload));
    }
    deliver(event, () => host.publish(event, payload));
  }

  function report(thrown: unknown): AuthError {
    const error = toAuthError(thrown);
    if (error.code !== 'aborted' && !reported.has(error)) {
      reported.add(error);
      host.log.error(`AuthError [${error.code}]: ${error.message}`);
      publish('auth:error', error);
    }
    return error;
  }

  return {
    publish,
    report,
    reportOption(name, thrown) {
      if (faultyOptions.has(name)) return;
      faultyOptions.add(name);
      // What it threw may quote a token.
      report(new AuthError('config', `The option ${name} threw. The error's body holds what.`, { body: thrown }));
    },
    expect(error) {
      reported.add(error);
      return error;
    },
    fail(thrown) {
      throw report(thrown);
    },
    on(event, listener) {
      const subscriber = { event, listener };
      subscribers.add(subscriber);
      return { dispose: () => void subscribers.delete(subscriber) };
    },
    hold() {
      held ??= [];
    },
    release() {
      const waiting = held;
      held = undefined;
      waiting?.forEach((send) => send());
    },
  };
}
