import type { NavigationInstruction, RouteConfig } from 'aurelia-router';
import { presentAnchor } from './anchors.js';

export function ruleOf(config: RouteConfig | undefined): unknown {
  // For a parent route the router works on a JSON copy of the config, which has lost a rule that is a function.
  return config?.settings?.auth ?? config?.auth ?? config?.navModel?.config?.auth;
}

/** The rule of each level of a nested route. */
export function rulesOf(instruction: NavigationInstruction): unknown[] {
  return instruction.getAllInstructions().map(({ config }) => ruleOf(config));
}

export function routeOf({ fragment, queryString, router }: NavigationInstruction): string {
  const route = queryString ? `${fragment}?${queryString}` : fragment;
  return router ? route + presentAnchor(router) : route;
}
