import type { KernelOptions, Preset } from '../core/config/options.js';
import type { CookieSessionOptions } from './cookie-session/options.js';
import type { OAuthOptions } from './oauth/options.js';
import type { PopupFlowOptions } from './popup/popup-flow.js';
import type { RenewalOptions } from './renewal/options.js';
import type { UserOptions } from './user/options.js';

/** The options in force: the kernel's and those of the standard features. docs/options.md describes each. */
export interface CurrentOptions
  extends KernelOptions, RenewalOptions, CookieSessionOptions, OAuthOptions, PopupFlowOptions, UserOptions {
  backend: BackendPreset | null;
}

/** A backend as data, for the option `backend`. */
export type BackendPreset = Preset<CurrentOptions>;

/** What `configure` takes: any of the options. */
export type AuthOptions = Partial<CurrentOptions>;
