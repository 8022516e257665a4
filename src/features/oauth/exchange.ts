import type { Core } from '../../core/core.js';
import type { BackendReply } from '../../core/http/backend.js';
import type { OAuthOptions } from './options.js';

/** Posts to a provider's `url` at the app's backend, with the token if there is one: that is what links an account. */
export function postToBackend(
  { options, backend }: Core<OAuthOptions>,
  url: string | undefined,
  body: object,
  signal: AbortSignal,
): Promise<BackendReply> {
  const credentials = options.withCredentials ? 'include' : 'same-origin';
  return backend.send(url ?? '', { method: 'POST', body, asUser: true, credentials, signal });
}
