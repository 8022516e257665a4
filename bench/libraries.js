// Each library has a page of the same name in pages/.
export const OURS = 'aurelia-signin';
export const AURELIA_PEERS = ['aurelia-auth', 'aurelia-authentication'];
export const AURELIA_PLUGINS = [OURS, ...AURELIA_PEERS];
export const LIBRARIES = [...AURELIA_PLUGINS, 'oidc-client-ts', 'auth0-spa-js'];
