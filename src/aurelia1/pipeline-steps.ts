import type { NavigationInstruction, Next } from 'aurelia-router';
import { toRoute } from '../core/access/routes.js';
import { redirectTo } from './anchors.js';
import { AppPart } from './app-part.js';
import { routeOf, rulesOf } from './route-rules.js';

export abstract class AuthorizeStepBase extends AppPart {
  async run(instruction: NavigationInstruction, next: Next): Promise<unknown> {
    const { guard } = this.appCore();
    const rules = rulesOf(instruction);
    const route = routeOf(instruction);
    await guard.ready(rules);
    const verdict = guard.decide(route, rules, this.visitor());
    return verdict === true ? next() : next.cancel(verdict ? redirectTo(verdict) : undefined);
  }
}

export abstract class NextUrlBase extends AppPart {
  get url(): string | null {
    return this.appCore().returnPage.get();
  }

  set url(route: string | null) {
    this.appCore().returnPage.set(route);
  }

  clear(): void {
    this.url = null;
  }

  async run(instruction: NavigationInstruction, next: Next): Promise<unknown> {
    const { guard } = this.appCore();
    const rules = rulesOf(instruction);
    const route = routeOf(instruction);
    await guard.ready(rules);
    if (rules.some(Boolean) && !this.visitor().authenticated) guard.remember(toRoute(route));
    return next();
  }
}

export abstract class RefreshTokenBase extends AppPart {
  async run(_instruction: NavigationInstruction, next: Next): Promise<unknown> {
    await this.appCore().readiness.wait('fresh');
    return next();
  }
}
