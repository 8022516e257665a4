import { type IRouteContext, Route, type RouteNode } from '@aurelia/router';
import type { Level } from '../core/base/host.js';

export function levelOf({ data, component, params }: RouteNode): Level {
  // The router keeps what is left for the deeper levels among the parameters.
  const own = Object.entries(params).filter(([name]) => !name.startsWith('$$'));
  // A node lacks the component's own rule if that comes from `getRouteConfig`, or if the route has other `data`.
  return { rule: data.auth ?? Route.getConfig(component.Type).data.auth, params: Object.fromEntries(own) };
}

/** A route and those that it lies in. The router neither passes `data` down nor asks an unchanged parent again. */
export function levelsUpFrom(node: RouteNode): Level[] {
  const levels = [levelOf(node)];
  for (let level: IRouteContext | null = node.context.parent; level?.parent; level = level.parent)
    levels.unshift(levelOf(level.node));
  return levels;
}

/** Everything that is shown below a node. */
export function nodesBelow({ children }: RouteNode): RouteNode[] {
  return children.flatMap((child) => [child, ...nodesBelow(child)]);
}
