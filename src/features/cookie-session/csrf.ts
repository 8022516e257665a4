import { AuthError } from '../../core/base/auth-error.js';
import { valueAt } from '../../core/base/json.js';
import { after, type Awaitable } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { OutgoingRequest } from '../../core/http/request.js';
import type { CookieSessionOptions, CsrfInBody, CsrfInHeader } from './options.js';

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

/** How many of the latest tokens are known again, on a request that has waited while the server changed its token. */
const REMEMBERED_TOKENS = 16;

/** Gives the function that adds the token which the option `csrf` describes. For one in a cookie, the plugin's own posts fetch that first. */
export function createCsrf(core: Core<CookieSessionOptions>): (request: OutgoingRequest) => Awaitable<void> {
  const { options, backend } = core;
  let written: string[] = [];

  function addToHeader({ cookie, header }: CsrfInHeader, { headers, sender }: OutgoingRequest): void {
    const [value, present] = [cookieValue(cookie), headers.get(header)];
    const isCallersOwn = sender === 'app' && present && !written.includes(present);
    if (!value || isCallersOwn) return;
    headers.set(header, value);
    if (value !== written[0]) written = [value, ...written].slice(0, REMEMBERED_TOKENS);
  }

  return (request) => {
    const { csrf } = options;
    const { method, sender, signal } = request;
    if (!csrf) return undefined;
    if (csrf.cookie === undefined)
      return sender === 'app' || method === 'GET' ? undefined : addToBody(core, csrf, request);
    // The cookie that a sign-in finds may belong to a session that the server has dropped.
    const needsCookie = sender === 'sign-in' || (sender === 'plugin' && method !== 'GET' && !cookieValue(csrf.cookie));
    const fetched = csrf.url && needsCookie ? backend.call(csrf.url, { signal }) : undefined;
    return after(fetched, () => void addToHeader(csrf, request));
  };
}
