import type { Context } from '../config/context.js';
import { storedValue } from '../session/storage-keys.js';
import { toRoute } from './routes.js';

/** The route that a visitor wanted before being sent to log in. It is kept per tab and survives a reload. */
export interface ReturnPage {
  get(): string | null;
  set(route: string | null): void;
  /** Reads it and forgets it. */
  take(): string | null;
}

export function createReturnPage({ options }: Context): ReturnPage {
  const stored = storedValue(options, 'return', 'sessionStorage');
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
    take() {
      const route = get();
      set(null);
      return route;
    },
  };
}
