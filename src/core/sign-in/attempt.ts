import type { Redirect } from '../access/guard.js';
import { isWebAddress } from '../access/routes.js';
import { AuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import { randomText } from '../random.js';
import { readItem, sessionKey, webStorage, writeItem } from '../session/storage.js';
import { withTimeLimit } from '../waiting.js';
import { checkAnswer } from './answer.js';
import type { Exchange } from './exchange.js';
import { oauth1 } from './oauth1.js';
import { oauth2 } from './oauth2.js';
import { type Answer, type Finished, type Flow, isProvider, type Provider, providerObject } from './provider.js';

/** Begins every random state, so that a callback which has outlived its attempt is still known as ours. */
export const STATE_PREFIX = 'signin-';

export interface AuthenticateOptions {
  flow?: Flow;
  /** Replaces the provider's scope. */
  scope?: string | string[];
  /** More parameters for the provider's page. */
  params?: Record<string, string>;
  /** False keeps the session to this tab. */
  remember?: boolean;
  signal?: AbortSignal;
}

/** One call of `authenticate`. */
export interface SignInRequest extends AuthenticateOptions {
  name: string;
  redirect?: Redirect;
  userData?: object;
}

/** A sign-in that has got as far as the provider's page. */
export interface Attempt {
  url: string;
  state: string;
  redirectUri: string;
  memo: Record<string, string | undefined>;
}

/** The two halves of a sign-in at a provider, whatever carries the user between them. */
export interface Attempts {
  provider(name: string): Provider;
  begin(request: SignInRequest, signal: AbortSignal): Promise<Attempt>;
  finish(
    request: SignInRequest,
    attempt: Omit<Attempt, 'url'>,
    answer: Answer,
    signal?: AbortSignal,
  ): Promise<Finished>;
}

export function createAttempts({ options, host }: Context, exchange: Exchange): Attempts {
  function provider(name: string): Provider {
    const entry = Object.hasOwn(options.providers, name) && options.providers[name];
    if (!entry) throw new AuthError('config', `There is no provider named ${name}. Add it to providers.`);
    if (isProvider(entry)) return entry;
    const { flow, popupOptions } = entry;
    // aurelia-auth encoded nothing, so its configs may hold an address that is encoded already.
    const redirectUri = entry.redirectUri?.replace(/^https?%3A.*/i, decodeURIComponent) || location.origin;
    return {
      flow,
      popupOptions,
      redirectUri,
      ...(entry.type === '1.0' ? oauth1(entry, exchange) : oauth2(entry, exchange, options)),
    };
  }

  /** The backend's calls have their own time limits; a provider object's get the same here. */
  function limited<Result>(
    name: string,
    signal: AbortSignal | undefined,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const limit = providerObject(options, name) ? 'requestTimeoutSeconds' : 'signInTimeoutSeconds';
    return withTimeLimit(options, limit, `The provider ${name}`, [signal], work);
  }

  /** A restore leaves before the router has started, and only that knows a pushState app's root. So the sign-in notes it. */
  function appAddress({ restoreWith }: Provider, restoring: boolean): string {
    const notes = restoreWith && options.storage === 'memory' ? webStorage('localStorage') : undefined;
    const key = sessionKey(options, 'root');
    const root = (restoring && readItem(notes, key)) || host.navigation.rootPath();
    writeItem(notes, key, root);
    return location.origin + root.replace(/^\/$/, '');
  }

  return {
    provider,
    begin: ({ name, scope, params = {} }, cancel) =>
      limited(name, cancel, async (signal) => {
        const chosen = provider(name);
        const redirectUri = chosen.redirectUri ?? appAddress(chosen, params.prompt === 'none');
        const request = { state: STATE_PREFIX + randomText(), redirectUri, scope, params, signal };
        const { url, state = request.state, memo = {} } = await chosen.begin(request);
        if (!isWebAddress(url))
          throw new AuthError('config', `The page of the provider ${name} must be an http or https address.`);
        return { url, state, redirectUri, memo };
      }),
    finish: ({ name, userData }, { state, memo, redirectUri }, answer, cancel) =>
      limited(name, cancel, async (signal) => {
        checkAnswer(answer, state);
        return provider(name).finish({ answer, memo, redirectUri, userData, signal });
      }),
  };
}
