import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { type Ceremonies, createCeremonies } from './ceremonies.js';
import { checkOptions, type PasskeyOptions } from './options.js';
import { Passkeys } from './passkeys.js';

export interface PasskeysOffer extends Hooks, Ceremonies {
  service(): Passkeys;
}

function install(core: Core, options: PasskeyOptions): PasskeysOffer {
  return { ...createCeremonies(core, options), service: () => core.host.resolve(Passkeys) as Passkeys };
}

/** Turns on the `Passkeys` service. */
export function passkeys(options: PasskeyOptions = {}): Feature {
  checkOptions(options);
  const definition: FeatureDefinition = { feature: 'passkeys', install: (core) => install(core, options) };
  return definition;
}
