// What `popups`, `redirects` and `oauth` share: the option `providers`, `authenticate`, and the sessions of `Provider` objects.
import { missingFeature } from '../../core/base/auth-error.js';
import type { OptionTable } from '../../core/config/option-table.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { SignInRequest } from '../../core/hooks.js';
import { isLapse } from '../../core/session/change.js';
import { storedValue } from '../../core/session/storage-keys.js';
import { asStepUp, createLastSignIn } from './asked.js';
import { createAttempts, OAUTH } from './attempt.js';
import { keyOfProvider, POPUPS, PROVIDERS, type ProvidersOffer, REDIRECTS } from './keys.js';
import { createLogoutVisit } from '../renewal/logout-visit.js';
import { providersCheck } from './options.js';
import { createProviderKeeper } from './provider-keeper.js';
import { type Provider, providerObject, type ProviderOptions } from './provider.js';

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
  const installed = new Map<string, Provider | undefined>();

  /** Lets each provider object that has hooks of its own take part, for as long as it is configured. */
  function installProviders(): void {
    for (const name of Object.keys(options.providers)) {
      const provider = providerObject(options, name);
      if (provider === installed.get(name)) continue;
      installed.set(name, provider);
      core.install({
        feature: keyOfProvider(name),
        first: true,
        install: (own) => provider?.install?.(own, name) ?? {},
      });
    }
  }

  async function authenticate(request: SignInRequest): Promise<unknown> {
    const flow = request.flow ?? attempts.provider(request.name).flow;
    const popups = core.feature(POPUPS);
    const way = flow === 'redirect' && !popups?.isOnlyWay?.() ? REDIRECTS : POPUPS;
    const chosen = core.feature(way);
    if (!chosen) throw missingFeature(`The provider ${request.name}`, `${way}()`);
    if (way === REDIRECTS) popups?.cancel();
    return chosen.run(asStepUp(request, session.get()));
  }

  session.watch((change) => {
    // After an expiry, a restore may still succeed. An idle ending's keeper has stored what it did itself.
    if (isLapse(change) || change.kind === 'continued') return;
    if (change.tab === 'this') lastSignIn.set(change.record, change.previous);
    if (change.record) return;
    if (change.scope === 'browser') storedValue(options, 'root').set();
    core.feature(REDIRECTS)?.cancel();
  }, lifetime);
  logoutVisit.arrived();
  installProviders();

  return {
    attempts,
    lastSignIn,
    named() {
      const presets = core.feature(OAUTH);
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

export const PROVIDERS_FEATURE: FeatureDefinition<ProviderOptions> = {
  feature: PROVIDERS,
  first: true,
  options: providerOptions,
  install,
};

/** For a feature that lists `PROVIDERS_FEATURE` among its needs. */
export function providersOf(core: Core): ProvidersOffer {
  return core.feature(PROVIDERS) as ProvidersOffer;
}
