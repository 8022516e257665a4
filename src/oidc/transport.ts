import { allowInsecureRequests, customFetch, type CustomFetchOptions } from 'oauth4webapi';
import { aborted, AuthError, detailsOf } from '../core/base/auth-error.js';
import { parseJson } from '../core/base/json.js';

const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1])$/;

/** What `secureUrl` accepts, for messages. */
export const SECURE_ADDRESS = 'an https address (http on loopback only)';

/** The parsed address, if it is HTTPS or stays on this device. */
export function secureUrl(address: unknown): URL | undefined {
  try {
    const url = new URL(address as string);
    return url.protocol === 'https:' || (url.protocol === 'http:' && LOOPBACK.test(url.hostname)) ? url : undefined;
  } catch {
    return undefined;
  }
}

/** An object's fields as parameters. Those without a value are left out, and a list is repeated. */
export function paramsOf(fields: object): [name: string, value: string][] {
  return Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().flatMap((value): [string, string][] => (value === undefined ? [] : [[name, value]])),
  );
}

/** An address with parameters added, each encoded once. */
export function withParams(address: string, fields: object): string {
  const url = new URL(address);
  const params = paramsOf(fields);
  for (const [name] of params) url.searchParams.delete(name);
  for (const [name, value] of params) url.searchParams.append(name, value);
  return url.href;
}

/**
 * Reaches the provider by the browser's own fetch, so that no header or cookie of the app goes along.
 * A request without a signal outlives the page. Every address has passed `secureUrl`.
 */
export async function send(url: string, given: RequestInit): Promise<Response> {
  const init: RequestInit = { ...given, keepalive: !given.signal, credentials: 'omit', redirect: 'manual' };
  const source = url.replace(/\?.*/, '');
  let response: Response;
  let text: string;
  try {
    response = await fetch(url, init);
    // Read here, so that a connection which breaks half-way counts as the network's fault and not as a bad token.
    text = await response.clone().text();
  } catch {
    throw init.signal?.aborted
      ? aborted()
      : new AuthError(
          'network',
          `No reply came from ${source}. Check the network, and that the provider allows this origin (CORS).`,
        );
  }
  const { ok, status } = response;
  // A page in a success reply is a proxy's or a captive portal's.
  if (ok && (init.keepalive || !/^\s*</.test(text))) return response;
  const details = detailsOf(response, parseJson(text) ?? text);
  const { error } = details;
  const what = ok ? 'with a page, not JSON' : [status || 'with a redirect', error].join(' ').trim();
  throw new AuthError(error && status < 500 ? 'provider_error' : 'http', `${source} answered ${what}.`, details);
}

export type Sender = typeof send;

export interface Transport {
  [allowInsecureRequests]: true;
  [customFetch](url: string, init: CustomFetchOptions<string, unknown>): Promise<Response>;
}

/** The options that make oauth4webapi use `send`, or a `sender` that is built on it. */
export function transport(signal?: AbortSignal, sender: Sender = send): Transport {
  return {
    [allowInsecureRequests]: true,
    [customFetch]: (url, init) => sender(url, { ...(init as RequestInit), signal }),
  };
}
