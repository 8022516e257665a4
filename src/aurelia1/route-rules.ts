import type { NavigationInstruction, RouteConfig } from 'aurelia-router';
import type { ShownLevel } from '../core/access/eviction.js';
import { presentAnchor } from './anchors.js';

export function ruleOf(config: RouteConfig | undefined): unknown {
  // For a parent route the router works on a JSON copy of the config, which has lost a rule that is a function.
  return config?.settings?.auth ?? config?.auth ?? config?.navModel?.config?.auth;
}

/** The rule of each level of a nested route. */
export function rulesOf(instruction: NavigationInstruction): unknown[] {
  return instruction.getAllInstructions().map(({ config }) => ruleOf(config));
}

/** The components of one level of the page that is shown, and what its view ports hold. */
export function levelOf({ router, viewPortInstructions }: NavigationInstruction): ShownLevel {
  const ports: { element?: Element }[] = Object.values(router.viewPorts);
  const loaded: { component?: { viewModel: object } }[] = Object.values(viewPortInstructions);
  return {
    elements: ports.flatMap(({ element }) => [...(element?.children ?? [])]),
    guards: loaded.flatMap(({ component }) => component?.viewModel ?? []),
  };
}

export function routeOf({ fragment, queryString, router }: NavigationInstruction): string {
  const route = queryString ? `${fragment}?${queryString}` : fragment;
  return router ? route + presentAnchor(router) : route;
}
