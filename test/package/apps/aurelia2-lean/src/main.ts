import { RouterConfiguration } from '@aurelia/router';
import { Aurelia } from 'aurelia';
import { AuthConfiguration, redirects, renewal } from 'aurelia-signin/aurelia2/lean';
import { oidc } from 'aurelia-signin/oidc';
import { MyApp } from './my-app';

void Aurelia.register(
  RouterConfiguration.customize({ useUrlFragmentHash: true }),
  AuthConfiguration.customize({
    features: [renewal(), redirects()],
    refreshTokenUrl: '/auth/refresh',
    providers: { corp: oidc({ issuer: location.origin, clientId: 'app' }) },
  }),
)
  .app({ host: document.body, component: MyApp })
  .start();
