import { Container } from 'aurelia-framework';
import { type NavigationInstruction, type Next, Redirect } from 'aurelia-router';
import { toRoute } from '../core/access/routes.js';
import { visitorOf } from '../core/access/rules.js';
import { coreOf } from './app-core.js';
import { AuthService } from './auth-service.js';
import { routeOf, rulesOf } from './route-rules.js';

abstract class Step {
  static inject: unknown[] = [Container];
  protected readonly container: Container;

  constructor(container: Container) {
    this.container = container;
  }

  abstract run(instruction: NavigationInstruction, next: Next): Promise<unknown>;
}

/** Applies the routes' rules, and keeps the page that a signed-out visitor wanted. */
export class AuthorizeStep extends Step {
  async run(instruction: NavigationInstruction, next: Next): Promise<unknown> {
    const { guard } = coreOf(this.container);
    const rules = rulesOf(instruction);
    await guard.ready(rules);
    const verdict = guard.decide(routeOf(instruction), rules, visitorOf(this.container.get(AuthService)));
    return verdict === true ? next() : next.cancel(verdict ? new Redirect(verdict) : undefined);
  }
}

/** The page to return to, for apps that go there by themselves. As a step, it keeps that page. */
export class NextUrl extends Step {
  get url(): string | null {
    return coreOf(this.container).returnPage.get();
  }

  set url(route: string | null) {
    coreOf(this.container).returnPage.set(route);
  }

  clear(): void {
    this.url = null;
  }

  async run(instruction: NavigationInstruction, next: Next): Promise<unknown> {
    const { guard } = coreOf(this.container);
    const rules = rulesOf(instruction);
    await guard.ready(rules);
    if (rules.some(Boolean) && !this.container.get(AuthService).isAuthenticated())
      guard.remember(toRoute(routeOf(instruction)));
    return next();
  }
}

/** Holds a navigation until a renewal that is due has ended. */
export class RefreshToken extends Step {
  async run(_instruction: NavigationInstruction, next: Next): Promise<unknown> {
    await coreOf(this.container).upkeep.ready(true);
    return next();
  }
}
