// The fields of the mail's link that led here.
import { isSamePage, toRoute } from '../core/access/routes.js';
import type { Core } from '../core/core.js';

/** A fragment of fields, such as `#error=…`, and no route or anchor. It may follow a route in the hash. */
const FRAGMENT = /#([^#/?=]+=[^#]*)$/;
const QUERY = /^([^#?]*)\?([^#]+)/;

/** Backends put a token's `+` in a link as it is. */
const parse = (text = ''): Record<string, string> =>
  Object.fromEntries(new URLSearchParams(text.replace(/\+/g, '%2B')));

/** Some backends put them before the hash that holds the route. */
export function linkFields({ host }: Core): Record<string, string> {
  const { hash = '', search = '' } = globalThis.location ?? {};
  const route = host.navigation.route();
  const routeInHash = hash.replace(FRAGMENT, '');
  // Aurelia 2's router ignores a new hash that differs only in its query.
  const shown = route === null || (routeInHash && isSamePage(routeInHash, route)) ? toRoute(routeInHash) : route;
  return { ...parse(QUERY.exec(shown)?.[2] ?? search), ...parse((FRAGMENT.exec(hash) ?? FRAGMENT.exec(shown))?.[1]) };
}

/**
 * Takes the link's fields out of the address, and gives a function that puts them back. That is done before they are
 * sent, since a sign-in leaves the page at once, and its entry in the history could not be changed afterwards.
 */
export function hideLink(): () => void {
  const { href, search, hash } = location;
  const route = hash.slice(1).replace(/\?.*/, '');
  const keepsSearch = QUERY.test(hash.slice(1).replace(FRAGMENT, '')) && !FRAGMENT.test(`#${route}`);
  const bare =
    href.replace(/[?#].*/, '') + (keepsSearch ? search : '') + `#${route}`.replace(FRAGMENT, '').replace(/#$/, '');
  history.replaceState(history.state, '', bare);
  return () => location.href === bare && history.replaceState(history.state, '', href);
}
