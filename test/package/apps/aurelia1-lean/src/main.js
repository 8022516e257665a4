import { PLATFORM } from 'aurelia-framework';
import { account } from 'aurelia-signin/account';
import { configure as signIn, redirects, renewal } from 'aurelia-signin/lean';
import { oidc } from 'aurelia-signin/oidc';
import { passkeys } from 'aurelia-signin/passkeys';

export function configure(aurelia) {
  // Given by name, the entry would keep all its exports under webpack, and so every feature.
  aurelia.use.standardConfiguration().plugin(signIn, {
    features: [renewal(), redirects(), account({}), passkeys()],
    refreshTokenUrl: '/auth/refresh',
    providers: { corp: oidc({ issuer: location.origin, clientId: 'app' }) },
  });
  return aurelia.start().then(() => aurelia.setRoot(PLATFORM.moduleName('app')));
}
