import { calculatePKCECodeChallenge, None, pushedAuthorizationRequest } from 'oauth4webapi';
import { AuthError } from '../../core/base/auth-error.js';
import { parseJson, valueAt } from '../../core/base/json.js';
import { randomText } from '../../core/base/random.js';
import type { BeginRequest, Begun } from '../../features/providers/provider.js';
import { consentFor, scopeWithApis } from '../apis/addresses.js';
import { bindingOf, type Connection } from './connection.js';
import type { Server } from './discovery.js';
import { askedTarget, scopesIn } from '../grant.js';
import { paramsOf, SECURE_ADDRESS, secureUrl, withParams } from '../urls.js';
import { transport } from './transport.js';

/** Hands the provider the parameters (RFC 9126), and gives those that stand for them in the address. */
async function push({ client }: Connection, server: Server, fields: object, signal: AbortSignal): Promise<object> {
  if (!secureUrl(server.pushed_authorization_request_endpoint))
    throw new AuthError('discovery', `par needs a pushed_authorization_request_endpoint that is ${SECURE_ADDRESS}.`);
  const response = await pushedAuthorizationRequest(server, client, None(), paramsOf(fields), transport(signal));
  const requestUri = valueAt(parseJson(await response.text()), 'request_uri');
  if (typeof requestUri !== 'string') throw new AuthError('provider_error', "The provider's reply has no request_uri.");
  return { client_id: client.client_id, request_uri: requestUri };
}

async function newKey(connection: Connection): Promise<string> {
  const { id, pair } = await connection.proofs.newKey();
  await bindingOf(connection).keep(id, pair);
  return id;
}

/** The provider's sign-in page for one attempt, and what the exchange of its code needs. */
export async function authorizationPage(connection: Connection, request: BeginRequest): Promise<Begun> {
  if (!crypto.subtle)
    throw new AuthError(
      'insecure_context',
      'OpenID Connect needs a secure context. Serve the app over HTTPS, or from localhost.',
    );
  const { options, discover } = connection;
  const server = await discover(request.signal);
  const params = { ...options.params, ...request.params };
  const asked = askedTarget(request.scope ?? options.scope, params);
  const { scopes, resources } = consentFor(Object.values(options.apis ?? {}), asked);
  const [nonce, verifier] = [randomText(), randomText()];
  const keyId = options.dpop ? await newKey(connection) : undefined;
  const fields = {
    ...params,
    response_type: 'code',
    client_id: options.clientId,
    redirect_uri: request.redirectUri,
    scope: scopeWithApis(asked.scope, scopes),
    resource: scopesIn(asked.resource, resources),
    state: request.state,
    nonce,
    code_challenge: await calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    // oidc-provider without DPoP takes this, and then refuses the code.
    dpop_jkt: server.dpop_signing_alg_values_supported && keyId,
  };
  const pushes = options.par || server.require_pushed_authorization_requests;
  const shown = pushes ? await push(connection, server, fields, request.signal) : fields;
  connection.installed()?.stepUp.begun(request.params);
  const apis = [...scopes, ...resources].join(' ') || undefined;
  return {
    url: withParams(server.authorization_endpoint, shown),
    memo: { ...asked, apis, keyId, nonce, verifier, maxAge: params.max_age },
  };
}
