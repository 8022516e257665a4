import type { Feature } from '../../core/config/options.js';
import type { FeatureDefinition } from '../../core/core.js';
import type { MadeWith } from '../account/over-preset.js';
import type { PasskeyOptions } from './options.js';

/** For a preset's features: its backend's steps, which take effect, and cost their code, once the app lists `passkeys()`. */
export function passkeySteps(given: PasskeyOptions): Feature {
  const definition: FeatureDefinition & MadeWith<PasskeyOptions> = {
    feature: 'passkeys',
    isPlaceholder: true,
    given,
    install: () => ({}),
  };
  return definition;
}
