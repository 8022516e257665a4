import { None, revocationRequest } from 'oauth4webapi';
import type { AuthError } from '../../core/base/auth-error.js';
import { jwtClaims } from '../../core/base/jwt.js';
import { waitAtMost } from '../../core/base/waiting.js';
import type { Tokens } from '../../core/session/tokens.js';
import type { Connection } from './connection.js';
import type { Server } from './discovery.js';
import { forSession } from './issuer.js';
import type { LogoutPage } from '../logout-page.js';
import { transport } from './transport.js';

/** How long revocation, or the discovery that it needs, may hold up the logout. The request itself outlives the page. */
const REVOCATION_WAIT_MS = 1000;

/** Whether the provider has only said that it does not revoke this kind of token, or not for a client without a secret. */
function isBeyondProvider({ error, status = 0 }: AuthError, server: Server): boolean {
  const refusesClient = status === 401 || status === 403 || error === 'invalid_client';
  const takesPublicClients = server.revocation_endpoint_auth_methods_supported?.includes('none');
  return error === 'unsupported_token_type' || (refusesClient && !takesPublicClients);
}

/** Revoking a refresh token ends its access tokens too, where the provider can end those at all. */
async function revoke(server: Server, { client }: Connection, { refreshToken, accessToken }: Tokens): Promise<void> {
  if (!server.revocation_endpoint) return;
  await revocationRequest(server, client, None(), refreshToken ?? accessToken, {
    ...transport(),
    additionalParameters: { token_type_hint: refreshToken ? 'refresh_token' : 'access_token' },
  }).catch((error: AuthError) => {
    if (!isBeyondProvider(error, server)) throw error;
  });
}

/**
 * Keycloak's ordinary refresh token is its session, which the logout page must still find to log out upstream, and
 * which ends there. Its offline token has the type `Offline`, and outlives that page.
 */
function endsAtLogoutPage({ refreshToken }: Tokens): boolean {
  return jwtClaims(refreshToken)?.typ === 'Refresh';
}

export async function signOut(
  connection: Connection,
  logoutPage: LogoutPage,
  tokens: Tokens,
  signal: AbortSignal,
  afterVisit?: Promise<void>,
): Promise<string | undefined> {
  const { options, discover } = connection;
  const discovered = discover(signal).then((server) => forSession(server, tokens));
  const page = options.logoutUrl ?? logoutPage(await discovered, tokens, options);
  const revokeNow = async (): Promise<void> => revoke(await discovered, connection, tokens);
  if (page && afterVisit) {
    // No page is left to hear of a failure.
    if (!endsAtLogoutPage(tokens)) afterVisit.then(revokeNow).catch(() => undefined);
    await waitAtMost(REVOCATION_WAIT_MS, discovered);
  } else {
    await (page ? waitAtMost(REVOCATION_WAIT_MS, revokeNow()) : revokeNow());
  }
  return page;
}
