// What `popups`, `redirects` and `oauth` share: the option `providers`, `authenticate`, and the sessions of `Provider` objects.
import { missingFeature } from '../../core/base/auth-error.js';
import type { OptionTable } from '../../core/config/option-table.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks, SignInRequest } from '../../core/hooks.js';
import { storedValue } from '../../core/session/storage-keys.js';
import { asStepUp, createLastSignIn, type LastSignIn } from './asked.js';
import { type Attempts, type ConfigProviders, createAttempts } from './attempt.js';
import { createLogoutVisit } from './logout-visit.js';
import { providersCheck } from './options.js';
import { createProviderKeeper } from './provider-keeper.js';
import { type Provider, providerObject, type ProviderOptions } from './provider.js';

/** What the features `popups` and `redirects` offer: a way to take the user to a provider and back. */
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

function providerOptions(): OptionTable<ProviderOptions> {
  const needsOAuth = (name: string): never => {
    throw missingFeature(name, 'oauth()');
  };
  return { providers: [{}, providersCheck(needsOAuth), (given, present) => ({ ...present, ...given })] };
}

function install(core: Core<ProviderOptions>): ProvidersOffer {
  const { options, session, lifetime } = core;
  const lastSignIn = createLastSignIn(core);
  const logoutVisit = createLogoutVisit(core);
  const attempts = createAttempts(core, logoutVisit);
  const carrier = (name: 'popups' | 'redirects'): Carrier | undefined => core.feature<Carrier>(name);
  const installed = new Map<string, Provider | undefined>();

  /** Lets each provider object that has hooks of its own take part, for as long as it is configured. */
  function installProviders(): void {
    for (const name of Object.keys(options.providers)) {
      const provider = providerObject(options, name);
      if (provider === installed.get(name)) continue;
      installed.set(name, provider);
      core.install({
        feature: `provider ${name}`,
        first: true,
        install: (own) => provider?.install?.(own, name) ?? {},
      });
    }
  }

  async function authenticate(request: SignInRequest): Promise<unknown> {
    const flow = request.flow ?? attempts.provider(request.name).flow;
    const way = flow === 'redirect' && !carrier('popups')?.isOnlyWay?.() ? 'redirects' : 'popups';
    const chosen = carrier(way);
    if (!chosen) throw missingFeature(`The provider ${request.name}`, `${way}()`);
    if (way === 'redirects') carrier('popups')?.cancel();
    return chosen.run(asStepUp(request, session.get()));
  }

  session.watch(({ reason, record }) => {
    // After an expiry, a restore may still succeed. Another tab has stored what it did itself, as has an idle ending's keeper.
    if (['expired', 'idle', 'external', 'refresh'].includes(reason)) return;
    lastSignIn.set(record);
    if (record) return;
    storedValue(options, 'root').set();
    carrier('popups')?.cancel();
    carrier('redirects')?.cancel();
  }, lifetime);
  logoutVisit.arrived();
  installProviders();

  return {
    attempts,
    lastSignIn,
    named() {
      const presets = core.feature<ConfigProviders>('oauth');
      return Object.entries(options.providers).flatMap(([name, entry]) => (presets?.isPreset(entry) ? [] : name));
    },
    configured() {
      logoutVisit.arrived();
      installProviders();
    },
    keeper: createProviderKeeper(core, lastSignIn, logoutVisit),
    calls: { authenticate },
  };
}

export const PROVIDERS: FeatureDefinition<ProviderOptions> = {
  feature: 'providers',
  first: true,
  options: providerOptions,
  install,
};

/** For a feature that lists `PROVIDERS` among its needs. */
export function providersOf(core: Core): ProvidersOffer {
  return core.feature(PROVIDERS.feature) as ProvidersOffer;
}
