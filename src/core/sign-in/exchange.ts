import { AuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import type { Backend } from '../http/backend.js';
import type { AsUser } from '../http/user-calls.js';
import { valueAt } from '../json.js';
import type { TokenSource } from '../session/token-source.js';
import { type Reply, tokensIn } from '../session/tokens.js';
import type { Finished } from './provider.js';

/** Trades credentials or a provider's answer for a session, at the app's backend. */
export interface Exchange {
  /** Posts to a provider's `url`, with the token if there is one: that is what links an account. */
  post(url: string, body: object, signal: AbortSignal): Promise<Reply>;
  redeem(url: string, body: object, signal: AbortSignal): Promise<Finished>;
  /** The session that a successful reply stands for. */
  read(reply: Reply, signal?: AbortSignal): Promise<Finished>;
}

export function createExchange({ options }: Context, backend: Backend, source: TokenSource, asUser: AsUser): Exchange {
  function post(url: string, body: object, signal: AbortSignal): Promise<Reply> {
    const credentials = options.withCredentials ? 'include' : 'same-origin';
    return asUser((token) => backend.call(url, { method: 'POST', body, token, credentials, signal }));
  }

  async function read(reply: Reply, signal?: AbortSignal): Promise<Finished> {
    const {
      body,
      response: { status },
    } = reply;
    if (options.session !== 'cookie') return { tokens: tokensIn(reply, options), body };
    // With no token to miss, the profile of a user who was already signed in would pass for success.
    if (valueAt(body, 'success') === false)
      throw new AuthError('http', `${reply.source} answered success: false.`, { status, body });
    return { tokens: await source.profile(signal), body };
  }

  return { post, read, redeem: async (url, body, signal) => read(await post(url, body, signal), signal) };
}
