import { HttpClient } from 'aurelia-fetch-client';
import { PLATFORM } from 'aurelia-framework';
import { AuthorizeStep, AuthService, FetchConfig } from 'aurelia-signin';

export class App {
  static inject() {
    return [AuthService, FetchConfig, HttpClient];
  }

  constructor(auth, fetchConfig, http) {
    this.auth = auth;
    http.configure((config) => config.withBaseUrl(window.apiUrl));
    fetchConfig.configure();
  }

  configureRouter(config, router) {
    this.router = router;
    config.addAuthorizeStep(AuthorizeStep);
    config.map([
      { route: ['', 'home'], moduleId: PLATFORM.moduleName('home'), title: 'Home' },
      { route: 'login', moduleId: PLATFORM.moduleName('login'), title: 'Login', nav: true, auth: false },
      { route: 'notes', moduleId: PLATFORM.moduleName('notes'), title: 'Notes', nav: true, auth: true },
      { route: 'account', moduleId: PLATFORM.moduleName('account'), title: 'Account', nav: true, auth: true },
    ]);
  }
}
