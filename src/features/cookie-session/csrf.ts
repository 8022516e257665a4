import { AuthError } from '../../core/base/auth-error.js';
import { valueAt } from '../../core/base/json.js';
import { andThen, type Awaitable } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { OutgoingRequest } from '../../core/http/request.js';
import type { CookieSessionOptions, CsrfInBody } from './options.js';

function cookieValue(name: string): string | undefined {
  const pair = document.cookie.split('; ').find((each) => each.startsWith(`${name}=`));
  const value = pair?.slice(name.length + 1);
  try {
    return value && decodeURIComponent(value);
  } catch {
    return value;
  }
}

/** The server may change its token at any sign-in or logout, so each post asks for it. */
async function addToBody(
  { backend }: Core,
  { url, responseProp, field }: CsrfInBody,
  request: OutgoingRequest,
): Promise<void> {
  const { source, body } = await backend.call(url, { signal: request.signal });
  const token = valueAt(body, responseProp);
  if (typeof token !== 'string')
    throw new AuthError('config', `The reply from ${source} has no ${responseProp}. Check csrf.responseProp.`, {
      body,
    });
  request.fields = { ...request.fields, [field]: token };
}

/** Adds the token that the option `csrf` describes. For one in a cookie, the plugin's own posts fetch that first. */
export function addCsrfToken(core: Core<CookieSessionOptions>, request: OutgoingRequest): Awaitable<void> {
  const {
    options: { csrf },
    backend,
  } = core;
  if (!csrf) return undefined;
  if (csrf.cookie === undefined)
    return request.sender === 'app' || request.method === 'GET' ? undefined : addToBody(core, csrf, request);
  const { method, headers, sender, signal } = request;
  // The cookie that a sign-in finds may belong to a session that the server has dropped.
  const needsCookie = sender === 'sign-in' || (sender === 'plugin' && method !== 'GET' && !cookieValue(csrf.cookie));
  const fetched = csrf.url && needsCookie ? backend.call(csrf.url, { signal }) : undefined;
  return andThen<unknown, undefined>(fetched, () => {
    const value = cookieValue(csrf.cookie);
    const isCallersOwn = sender === 'app' && headers.get(csrf.header);
    if (value && !isCallersOwn) headers.set(csrf.header, value);
  });
}
