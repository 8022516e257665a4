import type { NavigationInstruction, RouteConfig } from 'aurelia-router';
import type { ShownLevel } from '../core/access/eviction.js';
import type { Level } from '../core/base/host.js';
import { presentAnchor } from './anchors.js';

export function ruleOf(config: RouteConfig | undefined): unknown {
  // For a parent route the router works on a JSON copy of the config, which has lost any function in the rule.
  const original = config?.hasChildRouter ? config.navModel?.config?.auth : undefined;
  return config?.settings?.auth ?? original ?? config?.auth ?? config?.navModel?.config?.auth;
}

export function levelsOf(instruction: NavigationInstruction): Level[] {
  return instruction.getAllInstructions().map(({ config, params }) => {
    const own = Object.entries<string>(params ?? {}).filter(([name]) => name !== 'childRoute');
    return { rule: ruleOf(config), params: Object.fromEntries(own) };
  });
}

/** The components of one level of the page that is shown, and what its view ports hold. */
export function shownBy({ router, viewPortInstructions }: NavigationInstruction): ShownLevel {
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
