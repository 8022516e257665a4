import { type INavigationModel, IRouteContext, IRouterEvents } from '@aurelia/router';
import { lazy, resolve } from 'aurelia';
import { AuthDialog } from 'aurelia-signin/aurelia2/dialog';
import { Account } from './account';
import { NavBar } from './elements/nav-bar';
import { FilmsPage } from './pages/films-page';
import { NotFoundPage } from './pages/not-found-page';
import { SignInPage } from './pages/sign-in-page';
import { WatchlistPage } from './pages/watchlist-page';
import { Watchlist } from './watchlist';
import template from './watchlist-app.html?raw';

export class WatchlistApp {
  static readonly $au = {
    type: 'custom-element',
    name: 'watchlist-app',
    template,
    dependencies: [NavBar, AuthDialog],
  };
  static readonly title = 'Watchlist';
  static readonly fallback = 'not-found';
  static readonly routes = [
    { path: '', component: FilmsPage, title: 'Films' },
    { path: 'watchlist', component: WatchlistPage, title: 'My watchlist', data: { auth: true } },
    { path: 'sign-in', component: SignInPage, title: 'Sign in', nav: false },
    { path: 'not-found', component: NotFoundPage, title: 'Not found', nav: false },
  ];

  readonly dialogTexts = {
    dialogIdleCountdown: 'To protect your account, you will be signed out in {seconds} s.',
    dialogStay: 'Stay signed in',
    dialogLogout: 'Sign out now',
  };
  readonly account = resolve(Account);
  readonly watchlist = resolve(Watchlist);
  private readonly routerEvents = resolve(IRouterEvents);
  private readonly routeContext = resolve(lazy(IRouteContext));
  navigation?: INavigationModel | null;
  main?: HTMLElement;

  binding(): void {
    this.navigation = this.routeContext().routeConfigContext.navigationModel;
    let heading: HTMLElement | null | undefined;
    // A screen reader hears nothing of a new page unless the focus moves to it.
    this.routerEvents.subscribe('au:router:navigation-end', () => {
      const previous = heading;
      heading = this.main?.querySelector('h1');
      if (previous && previous !== heading) heading?.focus();
    });
  }
}
