import { type IRouteContext, Route, type RouteNode } from '@aurelia/router';

export function ruleOf({ data, component }: RouteNode): unknown {
  // A node lacks the component's own rule if that comes from `getRouteConfig`, or if the route has other `data`.
  return data.auth ?? Route.getConfig(component.Type).data.auth;
}

/** The rules of a route and of those that it lies in. The router neither passes `data` down nor asks an unchanged parent again. */
export function rulesUpFrom(node: RouteNode): unknown[] {
  const rules = [ruleOf(node)];
  for (let level: IRouteContext | null = node.context.parent; level?.parent; level = level.parent)
    rules.unshift(ruleOf(level.node));
  return rules;
}

/** Everything that is shown below a node. */
export function nodesBelow({ children }: RouteNode): RouteNode[] {
  return children.flatMap((child) => [child, ...nodesBelow(child)]);
}
