// An API's demand for a stronger or newer sign-in: RFC 9470's, or Entra's claims challenge.
import { customFetch, protectedResourceRequest, type WWWAuthenticateChallenge } from 'oauth4webapi';
import { isObject, parseJson } from '../../core/base/json.js';
import { jwtClaims } from '../../core/base/jwt.js';
import { paramsOf } from '../urls.js';

/** oauth4webapi parses the header only as part of a request, so this answers one that is never sent. */
function challengesIn(header: string): Promise<WWWAuthenticateChallenge[]> {
  const answer = async (): Promise<Response> => new Response(null, { headers: { 'www-authenticate': header } });
  return protectedResourceRequest('none', 'GET', new URL('https://api.invalid'), undefined, undefined, {
    [customFetch]: answer,
  }).then(
    () => [],
    ({ cause = [] }) => cause,
  );
}

function merged(base: unknown, over: unknown): unknown {
  if (!isObject(base) || !isObject(over)) return over;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(over).map(([key, value]) => [key, merged(base[key], value)])),
  };
}

/** The parameters for the sign-in that a `WWW-Authenticate` header demands, if it demands one. */
export async function demandIn(header: string, ownClaims?: string): Promise<Record<string, string> | undefined> {
  for (const { parameters } of await challengesIn(header)) {
    const { error, acr_values, max_age, scope, claims } = parameters;
    if (error === 'insufficient_user_authentication')
      return Object.fromEntries(paramsOf({ acr_values, max_age, scope }));
    if (error !== 'insufficient_claims') continue;
    // They are JSON in base64, as a JWT's are.
    const demanded = jwtClaims(`.${claims}.`);
    return demanded ? { claims: JSON.stringify(merged(parseJson(ownClaims), demanded)) } : {};
  }
  return undefined;
}
