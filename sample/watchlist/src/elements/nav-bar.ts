import type { INavigationRoute } from '@aurelia/router';
import { resolve } from 'aurelia';
import { IAuthService } from 'aurelia-signin/aurelia2';
import { Account } from '../account';
import template from './nav-bar.html?raw';

export class NavBar {
  static readonly $au = { type: 'custom-element', name: 'nav-bar', template, bindables: ['routes'] };
  readonly auth = resolve(IAuthService);
  readonly account = resolve(Account);
  routes: INavigationRoute[] = [];

  signIn(): void {
    // On the sign-in page the user is on the way to another.
    this.account.signIn(location.pathname !== '/sign-in');
  }
}
