import { type AuthorizationServer, discoveryRequest, processDiscoveryResponse } from 'oauth4webapi';
import { AuthError } from '../core/base/auth-error.js';
import { parseJson, valueAt } from '../core/base/json.js';
import { tenantIssuer } from './issuer.js';
import { secureUrl, transport } from './transport.js';

export type Server = AuthorizationServer & { authorization_endpoint: string };

/** Gives the provider's metadata. */
export type Discover = (signal: AbortSignal) => Promise<Server>;

const REQUIRED = ['authorization_endpoint', 'token_endpoint'];
const OPTIONAL = ['userinfo_endpoint', 'revocation_endpoint', 'end_session_endpoint'];

async function fetchMetadata(issuer: string, signal: AbortSignal): Promise<Server> {
  const failure = (cause: string, status?: number): AuthError =>
    new AuthError('discovery', `Discovery failed for the issuer ${issuer}. ${cause}`, { status });
  const response = await discoveryRequest(new URL(issuer), transport(signal)).catch((error: AuthError) => {
    throw signal.aborted ? error : failure(error.message, error.status);
  });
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
    if (!secureUrl(server[name])) throw failure(`${name} must be an https address (http on loopback only).`);
  }
  return server as Server;
}

/** Fetches the metadata at first use, and keeps it for the life of the page. A failure is not kept. */
export function createDiscovery(issuer: string): Discover {
  let server: Server | undefined;
  return async (signal) => (server ??= await fetchMetadata(issuer, signal));
}
