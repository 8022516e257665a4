import { isWebAddress } from '../../core/base/address.js';
import { AuthError } from '../../core/base/auth-error.js';
import type { FeatureKey } from '../../core/base/feature-key.js';
import { randomText } from '../../core/base/random.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { SignInRequest } from '../../core/hooks.js';
import type { BackendReply } from '../../core/http/backend.js';
import { storedValue } from '../../core/session/storage-keys.js';
import type { Outcome, SignIn, SignInPlan } from '../../core/sign-in/sign-in.js';
import { askedIn } from './asked.js';
import { checkCallback } from './callback-params.js';
import type { LogoutVisit } from '../renewal/logout-visit.js';
import {
  type Answer,
  type Finished,
  type FinishRequest,
  isProvider,
  type Provider,
  providerObject,
  type ProviderOptions,
} from './provider.js';

/** Begins every random state, so that a callback which has outlived its attempt is still known as ours. */
export const STATE_PREFIX = 'signin-';

/** A `Provider`, or one that is made from a config and finishes with the reply of the app's backend. */
export interface AnyProvider extends Omit<Provider, 'finish'> {
  finish(request: FinishRequest): Promise<Finished | { reply: BackendReply }>;
}

/** What the feature `oauth` offers. */
export interface ConfigProviders {
  providerOf(config: object): AnyProvider;
  /** Whether an entry of `providers` is a preset that the app has not touched. */
  isPreset(entry: object): boolean;
}

export const OAUTH = 'oauth' as FeatureKey<ConfigProviders>;

/** A sign-in that has got as far as the provider's page. */
export interface Attempt {
  state: string;
  redirectUri: string;
  memo: Record<string, string | undefined>;
}

/** The two halves of a sign-in at a provider, whatever carries the user between them. */
export interface Attempts {
  provider(name: string): AnyProvider;
  /** What `beginSignIn` needs. A config's provider links to the present account; a `Provider` object issues its own tokens. */
  planOf(request: SignInRequest): SignInPlan;
  begin(request: SignInRequest, signal: AbortSignal, plan?: SignInPlan): Promise<Attempt & { url: string }>;
  finish(
    request: SignInRequest,
    attempt: Attempt & { answer: Answer },
    signIn: SignIn,
    signal: AbortSignal,
  ): Promise<Outcome>;
}

export function createAttempts(core: Core<ProviderOptions>, logoutVisit: LogoutVisit): Attempts {
  const { options, host } = core;

  function provider(name: string): AnyProvider {
    const entry = Object.hasOwn(options.providers, name) && options.providers[name];
    const found = entry && (isProvider(entry) ? entry : core.feature(OAUTH)?.providerOf(entry));
    if (!found) throw new AuthError('config', `There is no provider named ${name}. Add it to providers.`);
    return found;
  }

  /** The backend's calls have their own time limits; a provider object's get the same here. */
  function limited<Result>(
    name: string,
    signal: AbortSignal,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const option = providerObject(options, name) ? 'requestTimeoutSeconds' : 'signInTimeoutSeconds';
    return withTimeLimit(timeLimit(options, option, `The provider ${name}`), [signal], work);
  }

  /** A restore leaves before the router has started, and only that knows a pushState app's root. So the sign-in stores it. */
  function appAddress({ restoreWith }: AnyProvider, { isSilent }: { isSilent: boolean }): string {
    const storedRoot = restoreWith && options.storage === 'memory' ? storedValue(options, 'root') : undefined;
    const root = (isSilent && storedRoot?.get()) || host.navigation.rootPath();
    storedRoot?.set(root);
    return location.origin + root.replace(/^\/$/, '');
  }

  return {
    provider,
    planOf({ name, remember, redirect, isStepUp }) {
      const issuer = providerObject(options, name) && name;
      return {
        way: 'authenticate',
        remember,
        redirect,
        provider: issuer,
        links: !issuer,
        forPresentUser: !issuer || isStepUp,
      };
    },
    async begin({ name, scope, params = {} }, cancel, plan) {
      await logoutVisit.finished(cancel);
      const attempt = await limited(name, cancel, async (signal) => {
        const chosen = provider(name);
        const redirectUri = chosen.redirectUri ?? appAddress(chosen, { isSilent: params.prompt === 'none' });
        const request = { state: STATE_PREFIX + randomText(), redirectUri, scope, params, signal };
        const {
          url,
          state = request.state,
          memo = {},
        } = await chosen.begin(providerObject(options, name) ? request : { ...request, links: plan?.links ?? true });
        if (!isWebAddress(url))
          throw new AuthError('config', `The page of the provider ${name} must be an http or https address.`);
        return { url, state, redirectUri, memo };
      });
      // Word of a logout in another tab may have come only now.
      await logoutVisit.finished(cancel);
      return attempt;
    },
    finish: (request, { state, memo, redirectUri, answer }, signIn, cancel) =>
      limited(request.name, cancel, async (signal) => {
        checkCallback(answer, state);
        const finished = await provider(request.name).finish({
          answer,
          memo,
          redirectUri,
          userData: request.userData,
          ...(signIn.plan.links && { links: true }),
          signal,
        });
        if ('reply' in finished) return signIn.read(finished.reply, signal);
        if (!signIn.plan.provider) return finished;
        const { tokens, body } = finished;
        return { tokens: { ...tokens, extras: { ...tokens.extras, asked: askedIn(request) } }, body };
      }),
  };
}
