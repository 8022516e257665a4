import { None, revocationRequest } from 'oauth4webapi';
import type { Tokens } from '../core/session/tokens.js';
import { waitAtMost } from '../core/base/waiting.js';
import type { Discover, Server } from './discovery.js';
import { forSession } from './issuer.js';
import type { OidcOptions } from './options.js';
import { transport, withParams } from './transport.js';

/** How long revocation may hold up the visit to the logout page. The request itself outlives the page. */
const REVOCATION_WAIT_MS = 1000;

/** The provider's logout page for a session, if there is one to visit. */
export type LogoutPage = (server: Server, tokens: Tokens, options: OidcOptions) => string | undefined;

export const endSessionPage: LogoutPage = (
  { end_session_endpoint: endpoint },
  { idToken },
  { clientId, postLogoutRedirectUri },
) =>
  endpoint &&
  postLogoutRedirectUri &&
  withParams(endpoint, {
    client_id: clientId,
    id_token_hint: idToken,
    post_logout_redirect_uri: postLogoutRedirectUri,
  });

/** Revoking a refresh token ends its access tokens too, where the provider can end those at all. */
async function revoke(server: Server, clientId: string, { refreshToken, accessToken }: Tokens): Promise<void> {
  if (!server.revocation_endpoint) return;
  const additionalParameters = { token_type_hint: refreshToken ? 'refresh_token' : 'access_token' };
  await revocationRequest(server, { client_id: clientId }, None(), refreshToken ?? accessToken, {
    ...transport(),
    additionalParameters,
  }).catch((error: { error?: string }) => {
    // RFC 7009's answer for a provider that cannot revoke access tokens.
    if (error.error !== 'unsupported_token_type') throw error;
  });
}

export async function signOut(
  options: OidcOptions,
  discover: Discover,
  logoutPage: LogoutPage,
  tokens: Tokens,
  signal: AbortSignal,
): Promise<string | undefined> {
  const discovered = discover(signal).then((server) => forSession(server, tokens));
  const page = options.logoutUrl ?? logoutPage(await discovered, tokens, options);
  const revoked = discovered.then((server) => revoke(server, options.clientId, tokens));
  await (page ? waitAtMost(REVOCATION_WAIT_MS, revoked) : revoked);
  return page;
}
