import type { FeatureKey } from '../../core/base/feature-key.js';
import type { Hooks } from '../../core/hooks.js';
import type { Ceremonies } from './ceremonies.js';
import type { Passkeys } from './passkeys.js';

export interface PasskeysOffer extends Hooks, Ceremonies {
  service(): Passkeys;
  /** Whether the backend has the steps for each ceremony. */
  canSignIn: boolean;
  canRegister: boolean;
}

export const PASSKEYS = 'passkeys' as FeatureKey<PasskeysOffer>;
