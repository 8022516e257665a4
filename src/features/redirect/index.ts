import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import { type Carrier, PROVIDERS, providersOf } from '../providers/index.js';
import type { ProviderOptions } from '../providers/provider.js';
import { createArrival } from './arrival.js';
import { createDeparture } from './departure.js';

function install(core: Core<ProviderOptions>): Carrier {
  const departure = createDeparture(core, providersOf(core).attempts);
  const arrival = createArrival(core, departure);
  return {
    run: departure.leave,
    cancel: departure.cancel,
    start: arrival.resume,
    configured: arrival.finishIfConfigured,
    calls: { handleAuthentication: arrival.outcome },
  };
}

const REDIRECTS: FeatureDefinition<ProviderOptions> = { feature: 'redirects', needs: [PROVIDERS], install };

/** Signs in at any provider by leaving the page and coming back. */
export function redirects(): Feature {
  return REDIRECTS;
}
