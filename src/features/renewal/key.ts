import type { FeatureKey } from '../../core/base/feature-key.js';
import type { Hooks } from '../../core/hooks.js';
import type { BackOff } from './back-off.js';
import type { CookieLogout } from './cookie-logout.js';
import type { RenewalLock } from './renewal-lock.js';

/** What other features may use. */
export interface RenewalOffer extends Hooks {
  lock: RenewalLock;
  backOff: BackOff;
  cookieLogout: CookieLogout;
}

export const RENEWAL = 'renewal' as FeatureKey<RenewalOffer>;
