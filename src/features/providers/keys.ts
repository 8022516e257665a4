// What the features around providers offer one another.
import type { FeatureKey } from '../../core/base/feature-key.js';
import type { Hooks, SignInRequest } from '../../core/hooks.js';
import type { LastSignIn } from './asked.js';
import type { Attempts } from './attempt.js';

/** A way to take the user to a provider and back. */
export interface Carrier extends Hooks {
  run(request: SignInRequest): Promise<unknown>;
  cancel(): void;
  /** It is the only way that works on this platform, whatever `flow` says. */
  isOnlyWay?(): boolean;
}

export interface ProvidersOffer extends Hooks {
  attempts: Attempts;
  lastSignIn: LastSignIn;
  /** The names of the providers that the app itself has configured. */
  named(): string[];
}

export const PROVIDERS = 'providers' as FeatureKey<ProvidersOffer>;
export const POPUPS = 'popups' as FeatureKey<Carrier>;
export const REDIRECTS = 'redirects' as FeatureKey<Carrier>;

/** Each `Provider` object takes part as a feature of its own. */
export const keyOfProvider = (name: string | undefined): FeatureKey<Hooks> => `provider ${name}` as FeatureKey<Hooks>;
