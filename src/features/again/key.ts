import type { FeatureKey } from '../../core/base/feature-key.js';
import type { Hooks } from '../../core/hooks.js';
import type { Prompts } from './prompts.js';

export interface AgainOffer extends Hooks, Pick<Prompts, 'current' | 'hidesPage' | 'attach' | 'demand' | 'cancel'> {
  confirm(password: string): Promise<unknown>;
  /** Whether the password alone meets the prompt, with no new sign-in. */
  asksPasswordAlone(): boolean;
}

export const SIGN_IN_AGAIN = 'signInAgain' as FeatureKey<AgainOffer>;
