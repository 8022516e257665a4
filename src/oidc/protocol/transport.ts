import { allowInsecureRequests, customFetch, type CustomFetchOptions } from 'oauth4webapi';
import { aborted, AuthError, detailsOf } from '../../core/base/auth-error.js';
import { parseJson } from '../../core/base/json.js';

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
