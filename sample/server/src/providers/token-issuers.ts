import { createRemoteJWKSet, decodeJwt, errors, jwtVerify } from 'jose';
import { z } from 'zod';
import { HttpError } from '../http/errors.js';
import type { Auth0Settings } from '../settings.js';
import type { Identity } from '../store/users.js';
import { askProvider } from './ask-provider.js';
import { userInfoAt, type OAuth2Provider } from './oauth2-client.js';

/** A provider that the browser signs in at directly, and whose access tokens the APIs accept. */
export interface TokenIssuer {
  name: string;
  /** Unverified: it only picks who is asked. */
  recognises(token: string): boolean;
  /** Nothing, unless the token is valid and was meant for this app. */
  subjectOf(token: string): Promise<string | undefined>;
  identityOf(token: string): Promise<Identity>;
}

/** The local provider's tokens are opaque, so it is asked about each (RFC 7662). */
export function localIssuer(
  issuer: string,
  { name, clientId, clientSecret, identityOf }: OAuth2Provider,
  browserClientId: string,
): TokenIssuer {
  const Verdict = z.object({
    active: z.boolean(),
    sub: z.string().optional(),
    client_id: z.string().optional(),
    token_type: z.string().optional(),
  });
  return {
    name,
    identityOf,
    recognises: (token) => !token.includes('.'),
    async subjectOf(token) {
      const body = new URLSearchParams({ token, client_id: clientId, client_secret: clientSecret });
      const verdict = await askProvider(`${issuer}/token/introspection`, { method: 'POST', body }, Verdict);
      // Refresh tokens and other apps' tokens are "active" too.
      return verdict.active && verdict.token_type === 'Bearer' && verdict.client_id === browserClientId
        ? verdict.sub
        : undefined;
    },
  };
}

const TOKEN_FAULTS = [
  errors.JWTExpired,
  errors.JWTClaimValidationFailed,
  errors.JWTInvalid,
  errors.JWSInvalid,
  errors.JWSSignatureVerificationFailed,
  errors.JOSEAlgNotAllowed,
  errors.JOSENotSupported,
  errors.JWKSNoMatchingKey,
  errors.JWKSMultipleMatchingKeys,
];

/** Auth0's tokens for an API are JWTs, checked against its published keys. */
export function auth0Issuer({ domain, audience }: Auth0Settings): TokenIssuer {
  const issuer = `https://${domain}/`;
  const keys = createRemoteJWKSet(new URL('.well-known/jwks.json', issuer));
  return {
    name: 'auth0',
    identityOf: userInfoAt(`${issuer}userinfo`),
    recognises(token) {
      try {
        return decodeJwt(token).iss === issuer;
      } catch {
        return false;
      }
    },
    async subjectOf(token) {
      try {
        return (await jwtVerify(token, keys, { issuer, audience, algorithms: ['RS256'] })).payload.sub;
      } catch (error) {
        if (TOKEN_FAULTS.some((fault) => error instanceof fault)) return undefined;
        throw new HttpError(502, `The signing keys of ${domain} could not be fetched.`);
      }
    },
  };
}
