import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import { PROVIDERS_FEATURE, providersOf } from '../providers/index.js';
import { type Carrier, REDIRECTS } from '../providers/keys.js';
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

const DEFINITION: FeatureDefinition<ProviderOptions> = { feature: REDIRECTS, needs: [PROVIDERS_FEATURE], install };

/** Signs in at any provider by leaving the page and coming back. */
export function redirects(): Feature {
  return DEFINITION;
}
