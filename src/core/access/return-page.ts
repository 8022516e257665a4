import type { Context } from '../config/context.js';
import { storedValue } from '../session/storage-keys.js';
import { isSamePage, toRoute } from './routes.js';

/** The route that a visitor wanted before being sent to log in. It is kept per tab and survives a reload. */
export interface ReturnPage {
  get(): string | null;
  set(route: string | null): void;
  /** Reads it and forgets it. */
  take(): string | null;
  /** Notes that the page which is shown has done its job, as that of a mail's link has once the link is used. */
  markSpent(): void;
  /** Whether a route is there only to sign in, so that a sign-in must not lead back to it. */
  isForSigningIn(route: string): boolean;
}

export function createReturnPage({ options, host }: Context): ReturnPage {
  const stored = storedValue(options, 'return', 'sessionStorage');
  let spent: string | null = null;
  let unsaved: string | null = null;

  function get(): string | null {
    const route = unsaved ?? stored.get();
    return route ? toRoute(route) : null;
  }

  function set(route: string | null): void {
    unsaved = stored.set(route) ? null : route;
  }

  return {
    get,
    set,
    markSpent() {
      spent = host.navigation.route();
    },
    isForSigningIn: (route) =>
      [options.loginRoute, options.signupRoute, spent].some((page) => page !== null && isSamePage(page, route)),
    take() {
      const route = get();
      set(null);
      return route;
    },
  };
}
