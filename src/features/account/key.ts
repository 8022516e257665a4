import type { FeatureKey } from '../../core/base/feature-key.js';
import type { Hooks } from '../../core/hooks.js';
import type { Account, AccountParts } from './account.js';

export interface AccountOffer extends Hooks, AccountParts {
  service(): Account;
  /** Whether the app has said how to send a second factor's code. An authenticator app needs none sent. */
  sendsCodes: boolean;
  /** The kinds of second factor that the waiting sign-in may choose among. */
  methods(): string[];
}

export const ACCOUNT = 'account' as FeatureKey<AccountOffer>;
