import type { Core } from '../../core/core.js';
import type { BackendReply } from '../../core/http/backend.js';
import type { FinishRequest } from '../providers/provider.js';
import type { OAuthOptions } from './options.js';

/** Posts to a provider's `url` at the app's backend, with the token if there is one and it `links`: that is what links an account. */
export async function postToBackend(
  { options, session, backend, keeperOf }: Core<OAuthOptions>,
  url: string | undefined,
  body: object,
  { signal, links = false }: Pick<FinishRequest, 'signal' | 'links'>,
): Promise<BackendReply> {
  const credentials = options.withCredentials ? 'include' : 'same-origin';
  await keeperOf(null).beforeSignIn?.({ actsOnAccount: true });
  // A cookie may have changed hands unseen. That ends this sign-in, and its signal aborts.
  if (links && session.get()) await keeperOf(session.get()).recheck?.();
  // A code works once, and a 401 may be the demand for a second factor.
  return backend.send(url ?? '', { method: 'POST', body, asUser: links, on401: 'keep', credentials, signal });
}
