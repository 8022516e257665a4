// The types that the entries for both Aurelia versions export.
export type { AuthRule } from '../core/access/rules.js';
export type { AuthErrorCode } from '../core/base/auth-error.js';
export type { AuthChange, AuthEvents, Subscription } from '../core/base/events.js';
export type { Failure, FailureReason } from '../core/base/failure.js';
export type { AuthUser, Claims } from '../core/base/jwt.js';
export type { AuthStorage } from '../core/base/storage.js';
export type { Feature } from '../core/config/options.js';
export type { AuthenticateOptions } from '../core/hooks.js';
export type { Tokens } from '../core/session/tokens.js';
export type { LoginOptions } from '../core/sign-in/sign-in.js';
export type { AuthOptions, BackendPreset } from './all-options.js';
export type { ProviderConfig } from './oauth/provider-config.js';
export type { Provider } from './providers/provider.js';
