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
} from './aurelia1/standard-edition.js';
export { AuthError } from './core/base/auth-error.js';
export type * from './features/public-types.js';
