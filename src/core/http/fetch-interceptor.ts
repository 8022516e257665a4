import type { Context } from '../context.js';
import type { Client } from '../host.js';
import { renewalMethod } from '../session/renewal-method.js';
import { isPromise } from '../waiting.js';
import type { Authorizer, Grant } from './authorizer.js';
import type { Backend } from './backend.js';

/** An interceptor for the fetch client of either Aurelia version. */
export interface TokenInterceptor {
  request(request: Request, client?: Client): Request | Promise<Request>;
  response(response: Response, request?: Request, client?: Client): Response | Promise<Response>;
  responseError(error: unknown, request?: Request, client?: Client): Promise<Response>;
}

/** Adds an interceptor to a client's list, once. Both clients insist that their retry interceptor stays the last. */
export function install<Interceptor>(list: Interceptor[], interceptor: Interceptor, Retry: new () => object): void {
  if (!list.includes(interceptor)) list.splice(list.length - Number(list.at(-1) instanceof Retry), 0, interceptor);
}

export interface FetchRules {
  interceptor: TokenInterceptor;
  fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response>;
}

/** What is known of a request between its two hooks. */
interface Flight {
  grant?: Grant;
  /** A 401 has been dealt with, which happens once. */
  mended?: boolean;
  /** A copy with an unread body. */
  spare?: Request;
  /** For a replay: its response as it reached this interceptor. */
  reached?: Response | null;
}

const statusOf = (outcome: unknown): unknown => outcome instanceof Response && outcome.status;
const mayHaveBody = ({ method }: Request): boolean => method !== 'GET' && method !== 'HEAD';

function unlessAborted<Value>(waiting: Promise<Value>, { signal }: Request): Promise<Value> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
    waiting.then(resolve, reject);
  });
}

export function createFetchRules({ options }: Context, authorizer: Authorizer, backend: Backend): FetchRules {
  const flights = new WeakMap<Request, Flight>();

  function track(request: Request, grant: Grant | undefined): Request {
    const spare = grant && mayHaveBody(request) && renewalMethod(grant.record, options) ? request.clone() : undefined;
    flights.set(request, { grant, spare });
    return request;
  }

  function prepare(given: Request, client?: Client): Request | Promise<Request> {
    const earlier = flights.get(given);
    // An interceptor that answers by itself hands on a Response in place of the request.
    if (!(given instanceof Request) || earlier?.reached === null || !authorizer.trusts(given.url, client?.baseUrl))
      return given;
    // The app sends one Request twice, or the interceptor is installed twice: the header on it is ours, and may be stale.
    if (earlier?.grant) given.headers.delete(options.authHeader);
    const needsCookies = options.session === 'cookie' && given.credentials === 'same-origin';
    const request = needsCookies ? new Request(given, { credentials: 'include' }) : given;
    authorizer.protect(request.headers);
    const own = backend.isOwn(request);
    const authorize = (isOwn: boolean): ReturnType<Authorizer['authorize']> =>
      isOwn ? undefined : authorizer.authorize(request.headers);
    const grant = isPromise(own) ? own.then(authorize) : authorize(own);
    return isPromise(grant)
      ? unlessAborted(grant, request).then((granted) => track(request, granted))
      : track(request, grant);
  }

  /** Sends a request again. The client's later interceptors will see this result too, so it must be an unread Response. */
  async function replay(original: Request, header: string, client?: Client): Promise<Response> {
    const request = new Request(original);
    const flight: Flight = { reached: null };
    request.headers.set(options.authHeader, header);
    flights.set(request, flight);
    const result = await (client ? client.fetch(request) : fetch(request));
    return result instanceof Response && !result.bodyUsed ? result : (flight.reached ?? result);
  }

  /** The response to go on with after a 401, or undefined if the 401 stands. */
  async function mend(request: Request, client?: Client): Promise<Response | undefined> {
    const flight = flights.get(request);
    // A later interceptor has swapped the request for a copy, whose body is gone.
    const swapped = !flight && !backend.isOwn(request) && authorizer.trusts(request.url, client?.baseUrl);
    const grant = swapped ? authorizer.grantOf(request.headers) : flight?.grant;
    if (!grant || flight?.mended) return undefined;
    flights.set(request, { grant, mended: true });
    const original = mayHaveBody(request) ? flight?.spare : request;
    // Through the client, a swapped request would come back unrecognised, again and again.
    const resend = async (header: string): Promise<Response | undefined> =>
      original && replay(original, header, swapped ? undefined : client);
    return unlessAborted(authorizer.retry(grant, resend, statusOf), request);
  }

  function receive(response: Response, request?: Request, client?: Client): Response | Promise<Response> {
    if (!request) return response;
    const flight = flights.get(request);
    if (flight?.reached === null && client && response instanceof Response && !response.bodyUsed)
      flight.reached = response.clone();
    return statusOf(response) === 401 ? mend(request, client).then((mended) => mended ?? response) : response;
  }

  return {
    interceptor: {
      request: (request, client) => (options.httpInterceptor ? prepare(request, client) : request),
      response: (response, request, client) =>
        options.httpInterceptor ? receive(response, request, client) : response,
      async responseError(error, request, client) {
        const mended = options.httpInterceptor && request && statusOf(error) === 401 && (await mend(request, client));
        if (mended) return mended;
        throw error;
      },
    },
    async fetch(input, init) {
      const request = await prepare(new Request(input, init));
      return receive(await fetch(request), request);
    },
  };
}
