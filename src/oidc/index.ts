export { auth0, type Auth0Options } from './auth0.js';
export { oidc } from './oidc.js';
export type { OidcOptions } from './options.js';
