import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import { laidOver, overPreset } from '../account/over-preset.js';
import { createCeremonies } from './ceremonies.js';
import { PASSKEYS, type PasskeysOffer } from './key.js';
import { type PasskeyOptions, stepsOf } from './options.js';
import { Passkeys } from './passkeys.js';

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
    feature: PASSKEYS,
    install,
    ...overPreset(options, (preset) => passkeys(laidOver(preset, options))),
  };
  return definition;
}
