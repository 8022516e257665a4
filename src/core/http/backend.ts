import { AuthError, detailsOf } from '../base/auth-error.js';
import { defineMeaning } from '../base/failure.js';
import { firstAnswer, type HookLists } from '../base/hooks.js';
import { timeLimit, withTimeLimit } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { Readiness } from '../session/readiness.js';
import type { Session } from '../session/session.js';
import type { Reply } from '../session/tokens.js';
import { authHeaderValue } from './auth-header.js';
import type { Authorizer } from './authorizer.js';
import { decodeBody, encodeBody, type Format, isFallbackPage, JSON_TYPE, withFields } from './encoding.js';
import { readFailure } from './failures.js';
import { shareClient } from './interceptor-order.js';
import type { OwnCalls } from './own-calls.js';
import type { SettleReply } from './replies.js';
import { type HttpHooks, isFromElsewhere, type OutgoingRequest } from './request.js';

const ABSOLUTE_URL = /^([a-z][a-z\d+.-]*:)?\/\//i;

export interface Call extends Pick<OutgoingRequest, 'on401' | 'isUsersWork'> {
  method?: string;
  body?: object | string;
  format?: Format;
  headers?: Record<string, string>;
  /** Sends it as the signed-in user, if there is one, under the rules for any other request. It is cancelled with their session. */
  asUser?: boolean;
  /** Sends this token, and leaves a 401 alone. */
  token?: string;
  /** It posts credentials, for a new session. */
  signsIn?: boolean;
  credentials?: RequestCredentials;
  /** The request outlives the page. */
  keepalive?: boolean;
  /** The caller limits the time itself. */
  unlimited?: boolean;
  signal?: AbortSignal;
}

export interface BackendReply extends Reply {
  /** It is a page, or it came from another origin after a redirect. Either way it is not the endpoint's own word. */
  isForeign?: boolean;
}

/** The plugin's own calls to the auth endpoints, through the app's shared client. */
export interface Backend {
  /** Resolves with a reply of any status. */
  send(endpoint: string, call?: Call): Promise<BackendReply>;
  /** Resolves with a 2xx reply, and rejects with an AuthError for anything else. */
  call(endpoint: string, call?: Call): Promise<BackendReply>;
  /** The whole address of an endpoint. */
  addressOf(endpoint: string): string;
  /** Stands in for the client's base URL while the app has not set one yet. */
  assumeBaseUrl(baseUrl?: string | null): void;
}

interface Parts {
  session: Session;
  readiness: Readiness;
  authorizer: Authorizer;
  settleReply: SettleReply;
  ownCalls: OwnCalls;
  ownCallShield: object;
  hooks: HookLists<HttpHooks>;
}

const foreignFailures = new WeakSet<AuthError>();

/** The `http` error for a reply that is no success. */
export function httpError({ source, body, response, isForeign }: BackendReply): AuthError {
  const advice = [404, 405].includes(response.status)
    ? " Check baseUrl, the option for this address, and a dev server's proxy."
    : '';
  const error = new AuthError('http', `${source} answered ${response.status}.${advice}`, detailsOf(response, body));
  if (isForeign) foreignFailures.add(error);
  return error;
}

/** Whether an `http` error is the reply of another origin that the endpoint redirected to. */
export function isForeignFailure(error: AuthError): boolean {
  return foreignFailures.has(error);
}

export function expectSuccess(reply: BackendReply): BackendReply {
  if (!reply.response.ok) throw httpError(reply);
  return reply;
}

/** In Node, and under a test's `about:blank`, there is no page to resolve an address against. */
function baseOfPage(): string {
  const base = globalThis.document?.baseURI ?? '';
  return base.includes('//') ? base : 'http://localhost/';
}

function joinUrl(base: string | null | undefined, endpoint: string): string {
  if (!base || ABSOLUTE_URL.test(endpoint)) return endpoint;
  return `${base.replace(/\/+$/, '')}/${endpoint.replace(/^\/+/, '')}`;
}

export function createBackend(context: Context, parts: Parts): Backend {
  const { options, host } = context;
  const { session, readiness, authorizer, settleReply, ownCalls } = parts;
  let assumedBaseUrl: string | null | undefined;

  /** The address to give the client, and the whole one that it makes of that. */
  function addressesOf(endpoint: string): { url: string; absolute: string } {
    const { baseUrl } = host.client();
    const joined = joinUrl(baseUrl ? null : assumedBaseUrl, joinUrl(options.baseUrl, endpoint));
    const prefix = ABSOLUTE_URL.test(joined) ? '' : (baseUrl ?? '');
    const url = prefix.endsWith('/') ? joined.replace(/^\//, '') : joined;
    return { url, absolute: new URL(prefix + url, baseOfPage()).href };
  }

  function headersOf({ headers, token }: Call, contentType?: string): Record<string, string> {
    const defaults = Object.entries(host.client().defaults?.headers ?? {});
    const all: Record<string, string> = {};
    for (const [name, type] of Object.entries({ Accept: JSON_TYPE, 'Content-Type': contentType })) {
      // The client's own flavour of JSON, such as a versioned media type, stands.
      const byDefault = defaults.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
      const defaultStands = type === JSON_TYPE && /json/.test(byDefault);
      if (type && !defaultStands) all[name] = type;
    }
    if (token) all[options.authHeader] = authHeaderValue(options, token);
    return { ...all, ...headers };
  }

  async function fetchReply(
    url: string,
    source: string,
    absolute: string,
    init: RequestInit,
    answer?: Response,
  ): Promise<BackendReply> {
    const client = host.client();
    shareClient(client, parts.ownCallShield);
    let outcome: unknown;
    try {
      // A client that rejects error responses throws them.
      outcome = answer ?? (await client.fetch(url, init).catch((thrown: unknown) => thrown));
      const response = outcome as Response;
      const text = await response.text();
      const isForeign = isFallbackPage(response, text) || isFromElsewhere(response, absolute);
      const body = decodeBody(response, text);
      defineMeaning(response, () => readFailure(context, body, response));
      return { source, body, response, isForeign };
    } catch {
      const advice = "Check the network, baseUrl, the server's CORS headers and the client's interceptors.";
      throw new AuthError('network', `No reply came from ${source}. ${advice}`, { body: outcome });
    }
  }

  async function send(endpoint: string, call: Call = {}): Promise<BackendReply> {
    const madeFor = call.asUser && session.get() ? session.signal() : undefined;
    if (call.asUser) await readiness.wait('valid');

    const { url, absolute } = addressesOf(endpoint);
    // A query can hold an API key, so messages leave it out.
    const source = url.replace(/[?#].*/, '');
    const method = call.method?.toUpperCase() ?? 'GET';
    const headers = headersOf(call);
    const request: OutgoingRequest = {
      url: absolute,
      method,
      headers: { get: (name) => headers[name], set: (name, value) => (headers[name] = value) },
      sender: call.signsIn ? 'sign-in' : 'plugin',
      on401: call.on401,
      isUsersWork: call.isUsersWork,
      signal: call.signal,
    };
    if (call.asUser) await authorizer.authorize(request);
    await authorizer.prepare(request);
    const body = call.body === undefined ? undefined : encodeBody(call.body, call.format);

    let reply!: BackendReply;
    async function transmit(): Promise<Response> {
      // A hook may have other fields for a second sending.
      const { payload, type } =
        (request.fields ? withFields(body ?? encodeBody({}, call.format), request.fields) : body) ?? {};
      Object.assign(headers, { ...headersOf(call, type), ...headers });
      const own = {
        method,
        payload,
        path: new URL(source, 'http://any/').pathname,
        authHeader: headers[options.authHeader],
      };
      const limit = timeLimit(options, 'requestTimeoutSeconds', source);
      if (call.unlimited) limit.seconds = Infinity;
      const init: RequestInit = { method, headers, body: payload, cache: 'no-store', keepalive: call.keepalive };
      const credentials = request.withCookies ? 'include' : call.credentials;
      // Even an undefined value would replace the client's default.
      if (credentials) init.credentials = credentials;
      const signals = [call.signal, request.releasedFor ?? madeFor ?? request.sentFor?.signal];
      const answer = firstAnswer(parts.hooks.answer, (inPage) => inPage({ endpoint, method, headers, payload }));
      reply = await ownCalls.during(own, () =>
        withTimeLimit(limit, signals, (signal) => fetchReply(url, source, absolute, { ...init, signal }, answer)),
      );
      return reply.response;
    }
    await settleReply(await transmit(), request, transmit);
    return reply;
  }

  return {
    send,
    call: (endpoint, call) => send(endpoint, call).then(expectSuccess),
    addressOf: (endpoint) => addressesOf(endpoint).absolute,
    assumeBaseUrl(baseUrl) {
      assumedBaseUrl = baseUrl;
    },
  };
}
