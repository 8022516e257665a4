import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { laidOver, overPreset } from '../account/over-preset.js';
import { type Ceremonies, createCeremonies } from './ceremonies.js';
import { type PasskeyOptions, stepsOf } from './options.js';
import { Passkeys } from './passkeys.js';

export interface PasskeysOffer extends Hooks, Ceremonies {
  service(): Passkeys;
  /** Whether the backend has the steps for each ceremony. */
  canSignIn: boolean;
  canRegister: boolean;
}

/** Turns on the `Passkeys` service. */
export function passkeys(options: PasskeyOptions = {}): Feature {
  const steps = stepsOf(options);
  const install = (core: Core): PasskeysOffer => ({
    ...createCeremonies(core, steps),
    service: () => core.host.resolve(Passkeys) as Passkeys,
    canSignIn: !steps.loginOptions.isOff && !steps.login.isOff,
    canRegister: !steps.registerOptions.isOff && !steps.register.isOff,
  });
  const definition: FeatureDefinition = {
    feature: 'passkeys',
    install,
    ...overPreset(options, (preset) => passkeys(laidOver(preset, options))),
  };
  return definition;
}
