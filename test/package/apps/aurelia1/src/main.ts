import { type Aurelia, PLATFORM } from 'aurelia-framework';
import { AuthService, type BaseConfig } from 'aurelia-signin';
import { auth0Js } from 'aurelia-signin/auth0-js';
import { oidc } from 'aurelia-signin/oidc';
import { AppAuth } from './app-auth';

export function configure(aurelia: Aurelia): Promise<unknown> {
  const providers = {
    corp: oidc({ issuer: location.origin, clientId: 'app' }),
    auth0: auth0Js({ domain: location.origin, clientID: 'app', redirectUri: location.origin }),
  };
  aurelia.use
    .standardConfiguration()
    .plugin(PLATFORM.moduleName('aurelia-signin'), async (config: BaseConfig) =>
      config.configure({ providers: await Promise.resolve(providers) }),
    );
  aurelia.container.registerAlias(AppAuth, AuthService);
  return aurelia.start().then(() => aurelia.setRoot(PLATFORM.moduleName('app')));
}
