export { AuthError } from '../core/base/auth-error.js';
export type * from '../features/public-types.js';
export { AuthConfiguration } from './lean-edition.js';
export { IAuthConfig, IAuthService, INextUrl } from './services.js';
export { cookieSession } from '../features/cookie-session/index.js';
export { oauth } from '../features/oauth/index.js';
export { popups } from '../features/popup/index.js';
export { redirects } from '../features/redirect/index.js';
export { renewal } from '../features/renewal/index.js';
