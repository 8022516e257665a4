export { AuthError } from '../core/auth-error.js';
export type * from '../core/public-types.js';
export { AuthConfiguration } from './configuration.js';
export { IAuthConfig, IAuthService, INextUrl } from './services.js';
