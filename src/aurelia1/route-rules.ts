import type { NavigationInstruction, RouteConfig } from 'aurelia-router';

export function ruleOf(config: RouteConfig | undefined): unknown {
  // For a parent route the router works on a JSON copy of the config, which has lost a rule that is a function.
  return config?.settings?.auth ?? config?.auth ?? config?.navModel?.config?.auth;
}

/** The rule of each level of a nested route. */
export function rulesOf(instruction: NavigationInstruction): unknown[] {
  return instruction.getAllInstructions().map(({ config }) => ruleOf(config));
}

export function routeOf({ fragment, queryString }: NavigationInstruction): string {
  return queryString ? `${fragment}?${queryString}` : fragment;
}
