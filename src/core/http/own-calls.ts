import type { Awaitable } from '../base/waiting.js';
import type { Context } from '../config/context.js';

/** One of the plugin's own calls, on its way through the shared client. */
export interface OwnCall {
  method: string;
  path: string;
  payload?: string;
  authHeader?: string;
}

/** Tells the plugin's own calls from the app's, so that the interceptor neither holds them back nor sends them again. */
export interface OwnCalls {
  during<Result>(call: OwnCall, work: () => Promise<Result>): Promise<Result>;
  find(request: Request): Awaitable<OwnCall | undefined>;
  /** Undoes what the client's interceptors must not do to such a call. */
  shield(request: Request, call: OwnCall): void;
}

export function createOwnCalls({ options }: Context): OwnCalls {
  const inFlight = new Set<OwnCall>();

  return {
    during(call, work) {
      inFlight.add(call);
      return work().finally(() => inFlight.delete(call));
    },
    /**
     * The app's interceptors may hand on a copy of a call, with a longer address or another body, and the app may
     * use the same address for other things. So a call is known by its path, and then by its cache mode or its body.
     */
    find(request) {
      if (!inFlight.size) return undefined;
      const { pathname } = new URL(request.url);
      const hasAuthHeader = request.headers.has(options.authHeader);
      const alike = [...inFlight].filter(
        ({ method, path, authHeader }) =>
          method === request.method && pathname.endsWith(path) && (!authHeader || hasAuthHeader),
      );
      if (!alike.length || request.cache === 'no-store' || request.bodyUsed) return alike.at(-1);
      return request
        .clone()
        .text()
        .then((text) => alike.find(({ payload = '' }) => payload === text));
    },
    shield(request, { authHeader }) {
      const wasAppendedTo = authHeader && request.headers.get(options.authHeader)?.startsWith(`${authHeader}, `);
      if (wasAppendedTo) request.headers.set(options.authHeader, authHeader);
      // The retry interceptor of both Aurelia versions goes by a request's own settings where it has any.
      Object.assign(request, { retryConfig: { counter: 0, maxRetries: 0 } });
    },
  };
}
