// Under pushState the router knows nothing of an address's `#anchor`: it neither reads one nor matches a route that has one.
import { Redirect, type Router } from 'aurelia-router';
import { isWebAddress } from '../core/base/address.js';

function usesPushState(router: Router): boolean {
  return router.parent ? usesPushState(router.parent) : Boolean(router.options.pushState);
}

/** The anchor of the page that is shown or being loaded. */
export function presentAnchor(router: Router): string {
  const { hash } = location;
  return usesPushState(router) && !hash.startsWith('#/') ? hash : '';
}

export function navigateWithAnchor(router: Router, target: string, options: { replace?: boolean }): unknown {
  const at = usesPushState(router) ? target.indexOf('#') : -1;
  if (at < 0) return router.navigate(target, options);
  const navigated = router.navigate(target.slice(0, at), options);
  history.replaceState(history.state, '', location.pathname + location.search + target.slice(at));
  return navigated;
}

/** What a pipeline step cancels with, to send the visitor to a route or an address. */
export function redirectTo(target: string): Redirect {
  const redirect = new Redirect(target);
  if (target.includes('#') && !isWebAddress(target)) {
    redirect.navigate = (router) => void navigateWithAnchor(router, target, { replace: true });
  }
  return redirect;
}
