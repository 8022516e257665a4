export { AuthError } from '../core/base/auth-error.js';
export type * from '../features/public-types.js';
export { AuthConfiguration } from './standard-edition.js';
export { IAuthConfig, IAuthService, INextUrl } from './services.js';
