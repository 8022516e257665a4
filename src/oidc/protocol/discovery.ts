import { type AuthorizationServer, processDiscoveryResponse } from 'oauth4webapi';
import { AuthError } from '../../core/base/auth-error.js';
import { parseJson, valueAt } from '../../core/base/json.js';
import { tenantIssuer } from './issuer.js';
import type { OidcOptions } from '../options.js';
import { SECURE_ADDRESS, secureUrl } from '../urls.js';
import { send } from './transport.js';

export type Server = AuthorizationServer & { authorization_endpoint: string };

/** Gives the provider's metadata. */
export type Discover = (signal: AbortSignal) => Promise<Server>;

const REQUIRED = ['authorization_endpoint', 'token_endpoint'];
const OPTIONAL = ['userinfo_endpoint', 'revocation_endpoint', 'end_session_endpoint'];

async function fetchMetadata({ issuer, discoveryUrl }: OidcOptions, signal: AbortSignal): Promise<Server> {
  // With the reply's headers, its Retry-After holds.
  const failure = (cause: string, { status, headers }: Partial<AuthError> = {}): AuthError =>
    new AuthError('discovery', `Discovery failed for the issuer ${issuer}. ${cause}`, { status, headers });
  const address = discoveryUrl ?? `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const response = await send(address, { headers: { accept: 'application/json' }, signal }).catch(
    (error: AuthError) => {
      throw signal.aborted ? error : failure(error.message, error);
    },
  );
  const named = valueAt(parseJson(await response.clone().text()), 'issuer');
  const server = await processDiscoveryResponse(
    new URL(named === tenantIssuer(issuer) ? named : issuer),
    response,
  ).catch(() => {
    throw failure(
      typeof named === 'string'
        ? `The document is that of ${named}. Check the issuer option.`
        : 'The reply is not a discovery document.',
    );
  });
  for (const name of [...REQUIRED, ...OPTIONAL.filter((each) => server[each])]) {
    if (!secureUrl(server[name])) throw failure(`${name} must be ${SECURE_ADDRESS}.`);
  }
  return server as Server;
}

/** Fetches the metadata at first use, and keeps it for the life of the page. A failure is not kept. */
export function createDiscovery(options: OidcOptions): Discover {
  let server: Server | undefined;
  return async (signal) => (server ??= await fetchMetadata(options, signal));
}
