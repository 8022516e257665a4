import { EventAggregator } from 'aurelia-event-aggregator';
import { inject, PLATFORM } from 'aurelia-framework';
import type { Router, RouterConfiguration } from 'aurelia-router';
import { AuthorizeStep, AuthService } from 'aurelia-signin';
import type { AuthFormTexts } from 'aurelia-signin/form';
import { formTexts } from './auth/form-texts';
import { SiteConfig } from './site-config';

@inject(AuthService, EventAggregator, SiteConfig)
export class App {
  readonly texts: AuthFormTexts;
  router!: Router;
  main!: HTMLElement;

  constructor(
    readonly auth: AuthService,
    private readonly events: EventAggregator,
    site: SiteConfig,
  ) {
    this.texts = formTexts(site);
  }

  configureRouter(config: RouterConfiguration, router: Router): void {
    this.router = router;
    config.title = 'Bird of the Year';
    config.options.pushState = true;
    config.options.root = '/';
    config.addAuthorizeStep(AuthorizeStep);
    const signInPage = PLATFORM.moduleName('pages/sign-in');
    config.map([
      {
        route: '',
        name: 'candidates',
        moduleId: PLATFORM.moduleName('pages/candidates'),
        title: 'Candidates',
        nav: true,
      },
      {
        route: 'donate',
        name: 'donate',
        moduleId: PLATFORM.moduleName('pages/donate'),
        title: 'Donate',
        nav: true,
        settings: { auth: true },
      },
      {
        route: 'report',
        name: 'report',
        moduleId: PLATFORM.moduleName('pages/report'),
        title: 'Report',
        nav: true,
        settings: { auth: true },
      },
      {
        route: 'admin',
        name: 'admin',
        moduleId: PLATFORM.moduleName('pages/admin'),
        title: 'Admin',
        nav: true,
        settings: { auth: { roles: ['admin'] } },
      },
      {
        route: 'profile',
        name: 'profile',
        moduleId: PLATFORM.moduleName('pages/profile'),
        title: 'Profile',
        nav: true,
        settings: { auth: true },
      },
      {
        route: 'login',
        name: 'login',
        moduleId: signInPage,
        title: 'Log in',
        nav: true,
        settings: { auth: false, view: 'login' },
      },
      {
        route: 'signup',
        name: 'signup',
        moduleId: signInPage,
        title: 'Sign up',
        nav: true,
        settings: { auth: false, view: 'signup' },
      },
      // The server's mails link to these.
      { route: 'verify-email', moduleId: signInPage, title: 'Confirm your email', settings: { view: 'verify' } },
      { route: 'reset-password', moduleId: signInPage, title: 'Reset your password', settings: { view: 'reset' } },
      { route: 'login-link', moduleId: signInPage, title: 'Log in by email', settings: { view: 'link' } },
      { route: 'forbidden', moduleId: PLATFORM.moduleName('pages/forbidden.html'), title: 'Admins only' },
    ]);
    config.mapUnknownRoutes({
      route: 'not-found',
      moduleId: PLATFORM.moduleName('pages/not-found.html'),
      title: 'Not found',
    });
  }

  attached(): void {
    // No page loads, so keyboards and screen readers must be taken to the new content.
    this.events.subscribe('router:navigation:success', () => {
      this.main.focus({ preventScroll: true });
      window.scrollTo(0, 0);
    });
  }
}
