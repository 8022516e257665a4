import { firstAnswer, type HookLists } from '../base/hooks.js';
import type { Client } from '../base/host.js';
import { andThen, type Awaitable, isPromise } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { KeeperOf } from '../session/keeper.js';
import type { Session } from '../session/session.js';
import type { Authorizer } from './authorizer.js';
import { bracket } from './interceptor-order.js';
import type { OwnCalls } from './own-calls.js';
import type { SettleReply } from './replies.js';
import type { HttpHooks, OutgoingRequest, SentFor } from './request.js';

/** An interceptor for the fetch client of either Aurelia version. */
export interface TokenInterceptor {
  request(request: Request, client?: Client): Request | Promise<Request>;
  response(response: Response, request?: Request, client?: Client): Response | Promise<Response>;
  responseError(error: unknown, request?: Request, client?: Client): Promise<Response>;
}

export interface FetchRules {
  interceptor: TokenInterceptor;
  /** For a shared client that lacks `interceptor`: it shields the plugin's own calls, and leaves the app's alone. */
  ownCallShield: object;
  fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response>;
}

/** What is known of a request between its sending and its reply. */
interface Flight {
  outgoing: OutgoingRequest;
  /** What to send again: a copy with an unread body, or the request itself if it has none. */
  spare?: Request;
  /** Its reply has been dealt with, which happens once. */
  settled?: boolean;
}

interface Parts {
  session: Session;
  keeperOf: KeeperOf;
  authorizer: Authorizer;
  settleReply: SettleReply;
  ownCalls: OwnCalls;
  hooks: HookLists<HttpHooks>;
}

const hasBody = ({ method }: OutgoingRequest): boolean => method !== 'GET' && method !== 'HEAD';

function unlessAborted<Value>(value: Awaitable<Value>, request: Request): Awaitable<Value> {
  if (!isPromise(value)) return value;
  const { signal } = request;
  return new Promise((resolve, reject) => {
    value.then(resolve, reject);
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
  });
}

export function createFetchRules({ options, host }: Context, parts: Parts): FetchRules {
  const { session, keeperOf, authorizer, settleReply, ownCalls, hooks } = parts;
  const flights = new WeakMap<Request, Flight>();
  /** The retry interceptor's settings, which all tries of one call share, of each call that has had a 401. */
  const refusedCalls = new WeakSet<object>();

  /** A body is only copied where a 401 can be mended, since it may be a large upload. */
  const mayBeResent = (request: Request, { record }: SentFor): boolean =>
    firstAnswer(hooks.holder, (holder) => holder.keepsBody(request)) ??
    Boolean(record.keyBound || keeperOf(record).renewal);

  function takeOff(given: Request, outgoing: OutgoingRequest): Request {
    const needsCookies = outgoing.withCookies && given.credentials === 'same-origin';
    const request = needsCookies ? new Request(given, { credentials: 'include' }) : given;
    const { sentFor } = outgoing;
    const flight: Flight = { outgoing };
    if (!hasBody(outgoing)) flight.spare = request;
    else if (sentFor && mayBeResent(request, sentFor)) flight.spare = request.clone();
    if (needsCookies) outgoing.headers = request.headers;
    flights.set(request, flight);
    return request;
  }

  /** Each read of a request's field is a call into the browser, so `url` comes from the caller that has read it. */
  function carrySession(request: Request, url: string, client?: Client): Awaitable<Request> {
    const { method, headers, signal } = request;
    const outgoing: OutgoingRequest = { url, method, headers, signal, sender: 'app', clientBaseUrl: client?.baseUrl };
    const prepared = andThen(authorizer.authorize(outgoing), () => authorizer.prepare(outgoing));
    return andThen(unlessAborted(prepared, request), () => takeOff(request, outgoing));
  }

  /** Shields the plugin's own calls, and gives the app's to `handle`. */
  function forAppRequests(
    handle: (request: Request, client?: Client) => Awaitable<Request>,
  ): TokenInterceptor['request'] {
    return (request, client) => {
      // An interceptor that answers by itself hands on a Response in place of the request.
      if (!(request instanceof Request)) return request;
      return andThen(ownCalls.find(request), (own) => {
        if (own) ownCalls.shield(request, own);
        return own || !options.httpInterceptor ? request : handle(request, client);
      });
    };
  }

  function begin(request: Request, client?: Client): Awaitable<Request> {
    const { url } = request;
    if (!authorizer.covers(url, client?.baseUrl)) return request;
    // The app sends one Request twice, or the interceptor is installed twice: the header on it is ours, and may be stale.
    if (flights.get(request)?.outgoing.sentFor) request.headers.delete(options.authHeader);
    return carrySession(request, url, client);
  }

  /** Goes over the request again as the app's later interceptors have left it, which may be as another one. */
  function finish(request: Request, client?: Client): Awaitable<Request> {
    const owner = authorizer.ownerOf(request.headers.get(options.authHeader));
    flights.delete(request);
    // One of them has taken the token off, or put on another.
    if (!owner && session.get()?.accessToken) return request;
    const { url } = request;
    if (authorizer.covers(url, client?.baseUrl)) return carrySession(request, url, client);
    if (owner === 'address') request.headers.delete(options.authHeader);
    return request;
  }

  function receive(response: Response, request?: Request, client?: Client): Awaitable<Response> {
    const flight = request && flights.get(request);
    if (!flight || flight.settled || !(response instanceof Response)) return response;
    flight.settled = true;
    const { retryConfig } = request as { retryConfig?: object };
    if (retryConfig && response.status === 401) {
      if (refusedCalls.has(retryConfig)) return response;
      refusedCalls.add(retryConfig);
    }
    const { outgoing, spare } = flight;
    // Past the client, so that none of the app's interceptors works on the call a second time.
    const send = client ? host.send : fetch;
    const resend = spare && (() => send(new Request(spare.clone(), { headers: request.headers })));
    return unlessAborted(settleReply(response, outgoing, resend), request);
  }

  const interceptor: TokenInterceptor = {
    request: forAppRequests(begin),
    response: receive,
    async responseError(error, request, client) {
      const mended = await receive(error as Response, request, client);
      if (mended === error) throw error;
      return mended;
    },
  };
  bracket(interceptor, { first: { response: receive }, last: { request: forAppRequests(finish) } });

  return {
    interceptor,
    ownCallShield: { request: forAppRequests((request) => request) },
    async fetch(input, init) {
      const request = await begin(new Request(input, init));
      return receive(await fetch(request), request);
    },
  };
}
