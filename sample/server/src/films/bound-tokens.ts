import type { RequestHandler } from 'express';
import { decodeJwt } from 'jose';
import * as oauth from 'oauth4webapi';
import { ExpiringMap } from '../expiring-map.js';
import type { Api } from './apis.js';

/** oauth4webapi takes a proof for five minutes on either side of its time. */
const PROOF_LIFE_MS = 10 * 60_000;

/**
 * Lets a request through only with a token for this API, and a new proof by the key that the token is bound to (RFC 9449).
 * It puts the user's id in `response.locals.subject`.
 */
export function requireBoundToken(api: Api, origin: string, issuer: string): RequestHandler {
  const provider = { issuer, jwks_uri: `${issuer}/jwks` };
  // The provider is on loopback, with no HTTPS.
  const checks = { requireDPoP: true, clockTolerance: 0, [oauth.allowInsecureRequests]: true };
  const usedProofs = new ExpiringMap<true>(PROOF_LIFE_MS);

  return async ({ method, originalUrl, headers: { authorization = '', dpop = '' } }, response, next) => {
    function refuse(status: number, error: string, message: string): void {
      response.status(status).set('WWW-Authenticate', `DPoP error="${error}"`).json({ message });
    }
    const proof = String(dpop);
    const request = new Request(origin + originalUrl, { method, headers: { authorization, dpop: proof } });
    const claims = await oauth.validateJwtAccessToken(provider, request, api.resource, checks).catch((error) => {
      // fetch's own failure: the provider's keys are out of reach, which is no fault of the token.
      if (error instanceof TypeError && error.cause) throw error;
    });
    if (!claims) return refuse(401, 'invalid_token', `This needs a token for ${api.resource} and its DPoP proof.`);

    const proofId = `${claims.cnf?.jkt} ${decodeJwt(proof).jti}`;
    if (usedProofs.get(proofId)) return refuse(401, 'invalid_dpop_proof', 'This proof has been used before.');
    usedProofs.set(proofId, true);
    if (!claims.scope?.split(' ').includes(api.scope))
      return refuse(403, 'insufficient_scope', `This needs the scope ${api.scope}.`);
    response.locals.subject = claims.sub;
    next();
  };
}
