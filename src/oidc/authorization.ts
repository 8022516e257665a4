import { calculatePKCECodeChallenge } from 'oauth4webapi';
import { AuthError } from '../core/base/auth-error.js';
import { randomText } from '../core/base/random.js';
import type { BeginRequest, Begun } from '../features/providers/provider.js';
import type { Connection } from './connection.js';
import { askedTarget } from './grant.js';
import { withParams } from './transport.js';

/** The provider's sign-in page for one attempt, and what the exchange of its code needs. */
export async function authorizationPage({ options, discover }: Connection, request: BeginRequest): Promise<Begun> {
  if (!crypto.subtle)
    throw new AuthError(
      'insecure_context',
      'OpenID Connect needs a secure context. Serve the app over HTTPS, or from localhost.',
    );
  const server = await discover(request.signal);
  const params = { ...options.params, ...request.params };
  const asked = askedTarget(request.scope ?? options.scope, params);
  const [nonce, verifier] = [randomText(), randomText()];
  const url = withParams(server.authorization_endpoint, {
    ...params,
    response_type: 'code',
    client_id: options.clientId,
    redirect_uri: request.redirectUri,
    scope: asked.scope,
    state: request.state,
    nonce,
    code_challenge: await calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
  });
  return { url, memo: { ...asked, nonce, verifier, maxAge: params.max_age } };
}
