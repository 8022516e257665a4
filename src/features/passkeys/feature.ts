import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { type Ceremonies, createCeremonies } from './ceremonies.js';
import { type PasskeyOptions, stepsOf } from './options.js';
import { Passkeys } from './passkeys.js';

export interface PasskeysOffer extends Hooks, Ceremonies {
  service(): Passkeys;
}

/** Turns on the `Passkeys` service. */
export function passkeys(options: PasskeyOptions = {}): Feature {
  const steps = stepsOf(options);
  const install = (core: Core): PasskeysOffer => ({
    ...createCeremonies(core, steps),
    service: () => core.host.resolve(Passkeys) as Passkeys,
  });
  const definition: FeatureDefinition = { feature: 'passkeys', install };
  return definition;
}
