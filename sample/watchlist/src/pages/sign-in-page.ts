import { resolve } from 'aurelia';
import { Account } from '../account';
import template from './sign-in-page.html?raw';

export class SignInPage {
  static readonly $au = { type: 'custom-element', name: 'sign-in-page', template };
  readonly account = resolve(Account);
}
