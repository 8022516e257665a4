import type { FeatureKey } from '../../core/base/feature-key.js';
import type { Hooks } from '../../core/hooks.js';
import type { LoginPage } from './login-page.js';

export interface CookieSessionOffer extends Hooks {
  openLoginPage: LoginPage['open'];
}

export const COOKIE_SESSION = 'cookieSession' as FeatureKey<CookieSessionOffer>;
