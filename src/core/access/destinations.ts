import { isWebAddress } from '../base/address.js';
import type { Context } from '../config/context.js';
import type { RedirectOption } from '../config/options.js';
import type { ReturnPage } from './return-page.js';
import { toRoute } from './routes.js';

/** Where to go after a call: falsy is the default, `true` stays, and a string is a route or an address. */
export type Redirect = boolean | string | null;

/** Turns the options' and the calls' redirects into places, and goes there. */
export interface Destinations {
  /** Where a call's `redirect` leads. Apps also pass events and the like, which stay, as `true` does. */
  of(redirect: Redirect | undefined, fallback: RedirectOption): RedirectOption;
  /** Where a sign-in leads by default. It uses up the page to return to. */
  landingPage(): RedirectOption;
  go(target: RedirectOption, options?: { replace?: boolean }): void;
  /** Keeps the plugin from going anywhere until the signal aborts, since that would cancel a visit to another site. */
  hold(until: AbortSignal): void;
  isHeld(): boolean;
}

export function createDestinations({ options, host: { navigation } }: Context, returnPage: ReturnPage): Destinations {
  let heldUntil: AbortSignal | undefined;
  const isHeld = (): boolean => heldUntil?.aborted === false;

  /** aurelia-auth's redirects were addresses, so in an app under a sub-path they begin with that path. */
  function withoutRoot(target: RedirectOption): RedirectOption {
    const root = navigation.rootPath().replace(/\/$/, '');
    if (!target || !root || !`${target}/`.startsWith(`${root}/`)) return target;
    return target.slice(root.length) || '/';
  }

  return {
    isHeld,
    of(redirect, fallback) {
      if (!redirect) return withoutRoot(fallback);
      return typeof redirect === 'string' && withoutRoot(redirect);
    },
    landingPage: () => options.loginRedirect && (returnPage.take() ?? withoutRoot(options.loginRedirect)),
    go(target, how) {
      if (!target || isHeld()) return;
      if (isWebAddress(target)) location.assign(target);
      else navigation.navigate(toRoute(target), how);
    },
    hold(until) {
      heldUntil = until;
    },
  };
}
