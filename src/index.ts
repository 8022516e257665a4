export { AuthFilterValueConverter } from './aurelia1/auth-filter.js';
export { AuthService } from './aurelia1/auth-service.js';
export { BaseConfig } from './aurelia1/base-config.js';
export { configure } from './aurelia1/configure.js';
export { FetchConfig } from './aurelia1/fetch-config.js';
export { AuthorizeStep, NextUrl, RefreshToken } from './aurelia1/pipeline-steps.js';
export { Shells } from './aurelia1/shells.js';
export { AuthError } from './core/auth-error.js';
export type * from './core/public-types.js';
