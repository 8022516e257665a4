export { AuthError } from '../core/auth-error.js';
export type {
  AuthChange,
  AuthenticateOptions,
  AuthErrorCode,
  AuthEvents,
  AuthOptions,
  AuthRule,
  AuthStorage,
  Claims,
  LoginOptions,
  Provider,
  ProviderConfig,
  Subscription,
  Tokens,
} from '../core/public-types.js';
export { AuthConfiguration } from './configuration.js';
export { IAuthConfig, IAuthService, INextUrl } from './services.js';
