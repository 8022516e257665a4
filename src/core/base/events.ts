import { type AuthError, optionFailure, toAuthError } from './auth-error.js';
import type { Host } from './host.js';
import type { AuthUser } from './jwt.js';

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
  /** What is known of the user has changed, within a session. */
  'auth:user': AuthUser;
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
  /** Keeps events back until each holder has released them. By default that is the start, before the app can have subscribed. */
  hold(holder?: unknown): void;
  release(holder?: unknown): void;
}

export function createEvents(host: Host): Events {
  const subscribers = new Set<{ event: string; listener(payload: unknown): void }>();
  const reported = new WeakSet<AuthError>();
  const faultyOptions = new Set<string>();
  const holders = new Set<unknown>();
  const held: (() => void)[] = [];

  function deliver(event: string, send: () => unknown): void {
    (async () => send())().catch((error: unknown) =>
      host.log.error(`A subscriber of ${event} threw: ${String(error)}`),
    );
  }

  function publish(event: string, payload?: unknown): void {
    if (holders.size) {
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
      host.log.error(
        `AuthError [${error.code}]: ${error.message}`,
        ['config', 'token_missing'].includes(error.code) || error.status === 404 || error.status === 405,
      );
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
      report(optionFailure(name, thrown));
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
    hold: (holder) => void holders.add(holder),
    release(holder) {
      holders.delete(holder);
      held.splice(0).forEach((send) => send());
    },
  };
}
