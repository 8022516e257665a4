import { autoinject, PLATFORM } from 'aurelia-framework';
import type { Router, RouterConfiguration } from 'aurelia-router';
import { AuthorizeStep, FetchConfig } from 'aurelia-signin';

@autoinject
export class App {
  router?: Router;

  constructor(fetchConfig: FetchConfig) {
    fetchConfig.configure();
  }

  configureRouter(config: RouterConfiguration, router: Router): void {
    this.router = router;
    config.addPipelineStep('authorize', AuthorizeStep);
    config.map([
      { route: ['', 'login'], moduleId: PLATFORM.moduleName('login'), title: 'Login', nav: true, auth: false },
      { route: 'profile', moduleId: PLATFORM.moduleName('profile'), title: 'Profile', nav: true, auth: true },
    ]);
  }
}
