// The types that the entries for both Aurelia versions export.
export type { AuthRule } from './access/rules.js';
export type { AuthErrorCode } from './auth-error.js';
export type { AuthOptions, ProviderConfig } from './config/options.js';
export type { AuthChange, AuthEvents, Subscription } from './events.js';
export type { Claims } from './session/jwt.js';
export type { AuthStorage } from './session/storage.js';
export type { Tokens } from './session/tokens.js';
export type { AuthenticateOptions } from './sign-in/attempt.js';
export type { LoginOptions } from './sign-in/password.js';
export type { Provider } from './sign-in/provider.js';
