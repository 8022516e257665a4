export {
  AuthFilterValueConverter,
  AuthorizeStep,
  AuthService,
  BaseConfig,
  configure,
  FetchConfig,
  NextUrl,
  RefreshToken,
  Shells,
} from './aurelia1/lean-edition.js';
export { AuthError } from './core/base/auth-error.js';
export type * from './features/public-types.js';
export { cookieSession } from './features/cookie-session/index.js';
export { oauth } from './features/oauth/index.js';
export { popups } from './features/popup/index.js';
export { redirects } from './features/redirect/index.js';
export { renewal } from './features/renewal/index.js';
export { userProfile } from './features/user/index.js';
