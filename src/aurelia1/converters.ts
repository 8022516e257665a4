import { Container } from 'aurelia-framework';
import type { RouteConfig } from 'aurelia-router';
import type { Edition } from './app-core.js';
import { AppPart } from './app-part.js';
import { ruleOf } from './route-rules.js';
import { SESSION_SIGNAL } from './session-signal.js';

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

/** `rule | authAllows` tells whether the nav filter would show a route with that rule, and `authDenies` the opposite. */
export function ruleConverter(container: Container, edition: Edition, whenAllowed: boolean): object {
  return new (class extends AppPart {
    readonly signals = [SESSION_SIGNAL];
    protected readonly edition = edition;

    toView(rule: unknown): boolean {
      return this.appCore().guard.showsInNav(rule, this.visitor()) === whenAllowed;
    }
  })(container);
}
