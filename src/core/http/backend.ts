import { AuthError, detailsOf } from '../auth-error.js';
import type { Context } from '../context.js';
import { parseJson } from '../json.js';
import type { Reply } from '../session/tokens.js';
import { withTimeLimit } from '../waiting.js';
import { authHeaderValue, csrfValue } from './headers.js';

const JSON_TYPE = 'application/json';
const ABSOLUTE_URL = /^([a-z][a-z\d+.-]*:)?\/\//i;

export interface Call {
  method?: string;
  /** An object is encoded as `format` says; a string is sent as it is. */
  body?: object | string;
  format?: 'json' | 'form';
  token?: string;
  /** Fetches the CSRF cookie even if there is one, which may belong to a session that the server has dropped. */
  freshCsrf?: boolean;
  credentials?: RequestCredentials;
  keepalive?: boolean;
  signal?: AbortSignal;
}

/** The plugin's own calls to the auth endpoints, through the app's shared client. */
export interface Backend {
  /** Resolves with a 2xx reply, and rejects with an AuthError for anything else. */
  call(endpoint: string, call?: Call): Promise<Reply>;
  /** Whether a request is one of these calls, which the interceptor must not hold back or send again. */
  isOwn(request: Request): boolean | Promise<boolean>;
  /** Stands in for the client's base URL while the app has not set one yet. */
  assumeBaseUrl(baseUrl?: string | null): void;
}

function joinUrl(base: string | null, endpoint: string): string {
  return !base || ABSOLUTE_URL.test(endpoint)
    ? endpoint
    : `${base.replace(/\/+$/, '')}/${endpoint.replace(/^\/+/, '')}`;
}

function encode(body: object | string, format: Call['format']): [body: string, contentType: string] {
  if (format === 'form' || body instanceof URLSearchParams) {
    const fields =
      typeof body === 'string' || body instanceof URLSearchParams
        ? body
        : new URLSearchParams(Object.entries(body).filter(([, value]) => value !== undefined && value !== null));
    return [String(fields), 'application/x-www-form-urlencoded'];
  }
  if (body instanceof FormData) return encode(Object.fromEntries(body), format);
  return [typeof body === 'string' ? body : JSON.stringify(body), JSON_TYPE];
}

export function createBackend({ options, host }: Context): Backend {
  const inFlight = new Set<{ method: string; path: string; token?: string; payload?: string }>();
  let assumedBaseUrl = '';

  async function send(url: string, source: string, init: RequestInit): Promise<Reply> {
    let outcome: unknown;
    try {
      // A client that rejects error responses throws them.
      outcome = await host
        .client()
        .fetch(url, init)
        .catch((thrown: unknown) => thrown);
      const response = outcome as Response;
      const text = await response.text();
      const { ok, status } = response;
      const parsed = parseJson(text);
      // A page in a success reply is a server's fallback, not the body that was asked for.
      const body = parsed !== undefined ? parsed : text && !(ok && /^\s*</.test(text)) ? text : null;
      if (ok) return { source, body, response };
      throw new AuthError('http', `${source} answered ${status}.`, detailsOf(response, body));
    } catch (error) {
      if (error instanceof AuthError) throw error;
      throw new AuthError(
        'network',
        `No reply came from ${source}. Check the network, baseUrl, the server's CORS headers and the client's interceptors.`,
        { body: outcome },
      );
    }
  }

  async function call(
    endpoint: string,
    { method = 'GET', body, format, token, signal, freshCsrf, ...init }: Call = {},
  ): Promise<Reply> {
    const { csrf } = options;
    method = method.toUpperCase();
    if (csrf?.url && method !== 'GET' && (freshCsrf || !csrfValue(options))) await call(csrf.url, { signal });

    const { baseUrl: clientBaseUrl, defaults } = host.client();
    const headers: Record<string, string> = {};
    const [payload, contentType] = body === undefined ? [] : encode(body, format);
    const csrfToken = csrfValue(options);
    for (const [name, type] of [
      ['Accept', JSON_TYPE],
      ['Content-Type', contentType],
    ] as const) {
      // The client's own flavour of JSON, such as a versioned media type, stands.
      const byDefault = Object.entries(defaults?.headers ?? {}).find(
        ([key]) => key.toLowerCase() === name.toLowerCase(),
      )?.[1];
      if (type && !(type === JSON_TYPE && /json/.test(byDefault))) headers[name] = type;
    }
    if (token) headers[options.authHeader] = authHeaderValue(options, token);
    if (csrf && csrfToken) headers[csrf.header] = csrfToken;
    if (options.session === 'cookie' || options.refreshWith === 'cookie') init.credentials = 'include';

    let url = joinUrl(options.baseUrl, endpoint);
    if (clientBaseUrl?.endsWith('/') && !ABSOLUTE_URL.test(url)) url = url.replace(/^\//, '');
    if (!clientBaseUrl) url = joinUrl(assumedBaseUrl, url);
    // A query can hold an API key, so messages leave it out.
    const source = url.replace(/[?#].*/, '');
    const entry = { method, token, payload, path: new URL(source, 'http://any/').pathname };
    inFlight.add(entry);
    try {
      return await withTimeLimit(options, 'requestTimeoutSeconds', source, [signal], (limited) =>
        send(url, source, { ...init, cache: 'no-store', method, headers, body: payload, signal: limited }),
      );
    } finally {
      inFlight.delete(entry);
    }
  }

  /**
   * The app's interceptors may hand on a copy of a call, with a longer address or another body, and the app may
   * use the same address for other things. So a call is known by its path, and then by its cache mode or its body.
   */
  function isOwn(request: Request): boolean | Promise<boolean> {
    if (!inFlight.size) return false;
    const alike = [...inFlight].filter(
      ({ method, path, token }) =>
        method === request.method &&
        new URL(request.url).pathname.endsWith(path) &&
        (!token || request.headers.has(options.authHeader)),
    );
    if (!alike.length || request.cache === 'no-store' || request.bodyUsed) return alike.length > 0;
    return request
      .clone()
      .text()
      .then((text) => alike.some(({ payload = '' }) => payload === text));
  }

  return {
    call,
    isOwn,
    assumeBaseUrl(baseUrl) {
      assumedBaseUrl = baseUrl ?? '';
    },
  };
}
