import { resolve } from '@aurelia/kernel';
import type { RouteNode } from '@aurelia/router';
import type { ICustomElementViewModel } from '@aurelia/runtime-html';
import { visitorOf } from '../core/access/rules.js';
import { isWebAddress } from '../core/base/address.js';
import { levelsUpFrom } from './route-rules.js';
import { RouterNavigation } from './router-navigation.js';
import { IAuthService, ICore } from './services.js';

/** The lifecycle hook that applies `data.auth`. The router calls it for each level of a route that changes. */
export class RouteGuard {
  private readonly guard = resolve(ICore).guard;
  private readonly destinations = resolve(ICore).destinations;
  private readonly auth = resolve(IAuthService);
  private readonly navigation = resolve(RouterNavigation);

  async canLoad(_page: unknown, _params: unknown, next: RouteNode): Promise<boolean | string> {
    const { guard, navigation } = this;
    const levels = levelsUpFrom(next);
    await guard.prepare(navigation.route() ?? '/', levels);
    const verdict = guard.decide(navigation.route() ?? '/', levels, visitorOf(this.auth), { partial: true });
    if (typeof verdict === 'boolean') return verdict;
    if (!isWebAddress(verdict)) return navigation.redirectTo(verdict);
    this.destinations.go(verdict);
    return false;
  }

  loading(page: ICustomElementViewModel, _params: unknown, next: RouteNode): void {
    this.navigation.notePage(page, next);
  }
}
