import { andThen, type Awaitable } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { OutgoingRequest } from '../../core/http/request.js';
import type { CookieSessionOptions } from './options.js';

function cookieValue(name: string): string | undefined {
  const pair = document.cookie.split('; ').find((each) => each.startsWith(`${name}=`));
  const value = pair?.slice(name.length + 1);
  try {
    return value && decodeURIComponent(value);
  } catch {
    return value;
  }
}

/** Copies the cookie that the option `csrf` names into its header. The plugin's own posts fetch the cookie first. */
export function addCsrfHeader(
  { options: { csrf }, backend }: Core<CookieSessionOptions>,
  request: OutgoingRequest,
): Awaitable<void> {
  if (!csrf) return undefined;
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
