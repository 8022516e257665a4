import { oidc } from 'aurelia-auth/oidc';
import { PLATFORM } from 'aurelia-framework';

const options = {
  loginRedirect: '#/profile',
  // These two are new to such an app.
  refreshTokenUrl: '/auth/refresh',
  providers: { corp: oidc({ issuer: location.origin, clientId: 'app' }) },
};

export function configure(aurelia) {
  aurelia.use
    .standardConfiguration()
    .plugin(PLATFORM.moduleName('aurelia-auth'), (baseConfig) => baseConfig.configure(options));
  aurelia.start().then(() => aurelia.setRoot(PLATFORM.moduleName('app')));
}
