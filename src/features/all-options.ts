import type { KernelOptions, Preset } from '../core/config/options.js';
import type { CookieSessionOptions, CsrfInHeader } from './cookie-session/options.js';
import type { OAuthOptions } from './oauth/options.js';
import type { PopupFlowOptions } from './popup/popup-flow.js';
import type { RenewalOptions } from './renewal/options.js';
import type { UserOptions } from './user/options.js';

/** The options in force: the kernel's and those of the standard features. docs/options.md describes each. */
export interface CurrentOptions
  extends KernelOptions, RenewalOptions, CookieSessionOptions, OAuthOptions, PopupFlowOptions, UserOptions {
  backend: BackendPreset | null;
}

/**
 * The type of `config.current`. Code reads these two as they were first released, so their types here do not widen.
 * An app that has given `signupUrl: false`, or a `csrf` for the body, finds that there.
 */
export interface ShownOptions extends CurrentOptions {
  signupUrl: string;
  csrf: CsrfInHeader | null;
}

/** A backend as data, for the option `backend`. */
export type BackendPreset = Preset<CurrentOptions>;

/** What `configure` takes: any of the options. */
export type AuthOptions = Partial<CurrentOptions>;
