import { Container } from 'aurelia-framework';
import type { RouteConfig } from 'aurelia-router';
import { SESSION_SIGNAL } from './app-core.js';
import { AppPart } from './app-part.js';
import { ruleOf } from './route-rules.js';

export abstract class AuthFilterBase extends AppPart {
  // Named here because a minifier renames the class.
  static $resource = { type: 'valueConverter', name: 'authFilter' };
  readonly signals = [SESSION_SIGNAL];

  constructor(container: Container = Container.instance ?? new Container()) {
    super(container);
  }

  toView<Item extends { config?: RouteConfig }>(
    items: readonly Item[] | null | undefined,
    authenticated?: boolean,
  ): Item[] {
    const { guard } = this.appCore();
    const visitor = this.visitor();
    if (typeof authenticated === 'boolean') visitor.authenticated = authenticated;
    return items?.filter(({ config }) => guard.showsInNav(ruleOf(config), visitor)) ?? [];
  }
}

/** `rule | authAllows` tells whether the nav filter would show a route with that rule, and follows the session by itself. */
export abstract class AuthAllowsBase extends AppPart {
  static $resource = { type: 'valueConverter', name: 'authAllows' };
  readonly signals = [SESSION_SIGNAL];

  toView(rule: unknown): boolean {
    return this.appCore().guard.showsInNav(rule, this.visitor());
  }
}
