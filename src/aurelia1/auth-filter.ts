import { Container } from 'aurelia-framework';
import type { RouteConfig } from 'aurelia-router';
import { visitorOf } from '../core/access/rules.js';
import { coreOf, SESSION_SIGNAL } from './app-core.js';
import { AuthService } from './auth-service.js';
import { ruleOf } from './route-rules.js';

/** `router.navigation | authFilter` keeps the items that the visitor may see, and follows the session by itself. */
export class AuthFilterValueConverter {
  static inject: unknown[] = [Container];
  // Named here because a minifier renames the class.
  static $resource = { type: 'valueConverter', name: 'authFilter' };
  readonly signals = [SESSION_SIGNAL];
  private readonly container: Container;

  constructor(container: Container = Container.instance ?? new Container()) {
    this.container = container;
  }

  toView<Item extends { config?: RouteConfig }>(
    items: readonly Item[] | null | undefined,
    authenticated?: boolean,
  ): Item[] {
    const { guard } = coreOf(this.container);
    const visitor = visitorOf(this.container.get(AuthService));
    if (typeof authenticated === 'boolean') visitor.authenticated = authenticated;
    return items?.filter(({ config }) => guard.showsInNav(ruleOf(config), visitor)) ?? [];
  }
}
