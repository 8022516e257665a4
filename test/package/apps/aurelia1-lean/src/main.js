import { PLATFORM } from 'aurelia-framework';
import { account } from 'aurelia-signin/account';
import { redirects, renewal } from 'aurelia-signin/lean';
import { oidc } from 'aurelia-signin/oidc';
import { passkeys } from 'aurelia-signin/passkeys';

export function configure(aurelia) {
  aurelia.use.standardConfiguration().plugin(PLATFORM.moduleName('aurelia-signin/lean'), {
    features: [renewal(), redirects(), account({}), passkeys()],
    refreshTokenUrl: '/auth/refresh',
    providers: { corp: oidc({ issuer: location.origin, clientId: 'app' }) },
  });
  return aurelia.start().then(() => aurelia.setRoot(PLATFORM.moduleName('app')));
}
