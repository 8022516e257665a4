import { AuthorizeStep, AuthService, FetchConfig } from 'aurelia-auth';
import { PLATFORM } from 'aurelia-framework';

export class App {
  static inject() {
    return [AuthService, FetchConfig];
  }

  constructor(auth, fetchConfig) {
    this.auth = auth;
    fetchConfig.configure();
  }

  get isAuthenticated() {
    return this.auth.isAuthenticated();
  }

  configureRouter(config, router) {
    this.router = router;
    config.addPipelineStep('authorize', AuthorizeStep);
    config.map([
      { route: ['', 'login'], moduleId: PLATFORM.moduleName('login'), title: 'Login', nav: true },
      { route: 'profile', moduleId: PLATFORM.moduleName('profile'), title: 'Profile', nav: true, auth: true },
    ]);
  }
}
