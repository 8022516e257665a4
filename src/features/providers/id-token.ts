// The checks of an ID token that neither oauth4webapi nor auth0-js can make, since they keep no session.
import { AuthError } from '../../core/base/auth-error.js';
import { jwtClaims } from '../../core/base/jwt.js';

export function checkSubject(source: string, found: unknown, idToken: string | undefined): void {
  if (found !== jwtClaims(idToken)?.sub)
    throw new AuthError('subject_mismatch', `${source} is about another user than the one who signed in.`);
}

/** A parameter in an address is the user's to change, so only the token says which Auth0 organization was signed in to. */
export function checkOrganization(idToken: string | undefined, wanted: string | undefined): void {
  if (!wanted) return;
  const claims = jwtClaims(idToken);
  const matches = wanted.startsWith('org_') ? claims?.org_id === wanted : claims?.org_name === wanted.toLowerCase();
  if (!matches) throw new AuthError('token_invalid', `The ID token is not for the organization ${wanted}.`);
}
