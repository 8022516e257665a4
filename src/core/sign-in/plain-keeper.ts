import { AuthError, detailsOf } from '../base/auth-error.js';
import { valueAt } from '../base/json.js';
import type { Context } from '../config/context.js';
import type { Backend } from '../http/backend.js';
import { type Keeper, scopeOfTokens } from '../session/keeper.js';
import { hasExpired, withServerTime } from '../session/lifetime.js';
import type { SessionRecord } from '../session/record.js';
import { findTokens, tokensIn } from '../session/tokens.js';

type Parts = Context & { backend: Backend };

/** The body that names a session to the backend by its refresh token. */
export function refreshTokenBody(refreshToken: string | undefined): object | undefined {
  return refreshToken ? { grant_type: 'refresh_token', refresh_token: refreshToken } : undefined;
}

/** Tells `logoutUrl`, if there is one. `body` names the session. */
export async function logOutAtBackend(
  { options, backend }: Parts,
  record: SessionRecord | null,
  body?: object | string,
): Promise<void> {
  const { logoutUrl, logoutMethod: method, requestFormat: format } = options;
  if (!logoutUrl) return;
  // Some servers refuse any request with an expired token, and would then leave the refresh token alive.
  const token = record && !hasExpired(record) ? record.accessToken : undefined;
  try {
    const reply = await backend.call(logoutUrl, {
      method,
      body: /get/i.test(method) ? undefined : body,
      format,
      token,
      keepalive: true,
    });
    if (valueAt(reply.body, 'success') === false)
      throw new AuthError('http', `${reply.source} answered success: false.`, detailsOf(reply.response, reply.body));
  } catch (error) {
    // A 401 says that the server had ended the session already.
    if ((error as AuthError).status !== 401) throw error;
  }
}

/** The keeper of a token from the app's backend that nothing renews. The features' keepers build on it. */
export function plainKeeper(parts: Parts, record: SessionRecord | null): Keeper {
  const { options, backend } = parts;
  return {
    scope: scopeOfTokens(options, record),
    storage: options.storage,
    endsAt401: () => options.logoutOnInvalidToken,
    read: async (reply) => withServerTime(tokensIn(reply, options)),
    async readIfOffered(reply) {
      const tokens = findTokens(reply, options);
      return tokens && withServerTime(tokens);
    },
    getUser: async () => (await backend.call(options.profileUrl, { asUser: true })).body,
    async signOut() {
      if (record) await logOutAtBackend(parts, record, refreshTokenBody(record.refreshToken));
    },
  };
}
