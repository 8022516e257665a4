import type { NavigationInstruction, Next } from 'aurelia-router';
import { toRoute } from '../core/access/routes.js';
import { isGated } from '../core/access/rules.js';
import { redirectTo } from './anchors.js';
import { AppPart } from './app-part.js';
import { levelsOf, routeOf } from './route-rules.js';

export abstract class AuthorizeStepBase extends AppPart {
  async run(instruction: NavigationInstruction, next: Next): Promise<unknown> {
    const { guard } = this.appCore();
    const levels = levelsOf(instruction);
    const route = routeOf(instruction);
    guard.beginNavigation();
    await guard.prepare(route, levels);
    const verdict = guard.decide(route, levels, this.visitor());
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
    const levels = levelsOf(instruction);
    const route = routeOf(instruction);
    await guard.ready(levels);
    if (isGated(levels) && !this.visitor().authenticated) guard.remember(toRoute(route));
    return next();
  }
}

export abstract class RefreshTokenBase extends AppPart {
  async run(_instruction: NavigationInstruction, next: Next): Promise<unknown> {
    await this.appCore().readiness.wait('fresh');
    return next();
  }
}
