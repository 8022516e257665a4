import { resolve } from '@aurelia/kernel';
import { visitorOf } from '../core/access/rules.js';
import { IAuthService, ICore } from './services.js';

/** The binding signal that follows every change of the session. */
export const SESSION_SIGNAL = 'aurelia-signin:session';

/** `navigationModel.routes | authFilter` keeps the routes that the visitor may see, and follows the session by itself. */
export class AuthFilterValueConverter {
  // Named here because a minifier renames the class.
  static readonly $au = { type: 'value-converter', name: 'authFilter' };
  readonly signals = [SESSION_SIGNAL];
  private readonly guard = resolve(ICore).guard;
  private readonly auth = resolve(IAuthService);

  toView<Item extends { data?: Record<string, unknown> }>(items: readonly Item[] | null | undefined): Item[] {
    const visitor = visitorOf(this.auth);
    return items?.filter(({ data }) => this.guard.showsInNav(data?.auth, visitor)) ?? [];
  }
}

/** `rule | authAllows` tells whether the nav filter would show a route with that rule, and follows the session by itself. */
export class AuthAllowsValueConverter {
  static readonly $au = { type: 'value-converter', name: 'authAllows' };
  readonly signals = [SESSION_SIGNAL];
  private readonly guard = resolve(ICore).guard;
  private readonly auth = resolve(IAuthService);

  toView(rule: unknown): boolean {
    return this.guard.showsInNav(rule, visitorOf(this.auth));
  }
}

/** `rule | authDenies` is the opposite, for `disabled.bind`. */
export class AuthDeniesValueConverter extends AuthAllowsValueConverter {
  static override readonly $au = { type: 'value-converter', name: 'authDenies' };

  override toView(rule: unknown): boolean {
    return !super.toView(rule);
  }
}
