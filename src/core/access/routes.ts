/**
 * The route that `login`, `/login`, `#/login` or `/#/login` spells: `/login`.
 * It has exactly one leading slash, so neither a router nor a browser can take it for another site.
 */
export function toRoute(spelling: string): string {
  // Parsed as a browser would, which resolves `..` and reads a backslash as a slash.
  const { pathname, search, hash } = new URL(`http://app/${spelling.replace(/^[^?#]*#\/|^\/?#/, '')}`);
  return pathname.replace(/^\/+/, '/') + search + hash;
}

/** Whether two routes are the same page, whatever their query. */
export function isSamePage(first: string, second: string): boolean {
  const pathOf = (route: string): string => toRoute(route).replace(/\/*([?#].*)?$/, '');
  return pathOf(first).toLowerCase() === pathOf(second).toLowerCase();
}

/** The path, query and hash of a route, in an app that keeps its routes in the hash. */
export function hashAddressOf(route: string): string {
  return `${location.pathname}${location.search}#${route}`;
}
