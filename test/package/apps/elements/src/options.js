// The options of the apps that use the elements, on either Aurelia. A test picks one set, by `window.backend`.
import { account } from 'aurelia-signin/account';
import { feathers } from 'aurelia-signin/backends';
import { oidc } from 'aurelia-signin/oidc';
import { demoBackend } from 'aurelia-signin/testing';

const BY_BACKEND = {
  own: {
    refreshTokenUrl: '/auth/refresh',
    loadUser: true,
    features: [account({ manage: { twoFactor: true } })],
  },
  openId: { providers: { corp: oidc({ issuer: location.origin, clientId: 'app' }) } },
  feathers: { backend: feathers() },
  demo: { backend: demoBackend({ users: [{ email: 'demo@example.com', password: 'right', name: 'Demo user' }] }) },
};

export const options = BY_BACKEND[window.backend];
