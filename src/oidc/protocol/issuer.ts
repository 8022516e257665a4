// Which issuer a token must name. Microsoft Entra's shared endpoints serve many tenants, and each is an issuer of its own.
import { AuthError } from '../../core/base/auth-error.js';
import { jwtClaims } from '../../core/base/jwt.js';
import type { Tokens } from '../../core/session/tokens.js';

const PLACEHOLDER = '{tenantid}';
const PERSONAL_ACCOUNTS_TENANT = '9188040d-6c67-4c5b-b112-36a304b66dad';

/** The issuer that the discovery document of a shared endpoint names. Any other issuer names itself. */
export function tenantIssuer(issuer: string): string {
  return issuer.replace(
    /\/(common|organizations|consumers)\/v2\.0\/?$/,
    (_, audience) => `/${audience === 'consumers' ? PERSONAL_ACCOUNTS_TENANT : PLACEHOLDER}/v2.0`,
  );
}

/** The metadata with one tenant filled in. Without a well-formed tenant, it is an issuer that no real token names. */
export function forTenant<Server extends { issuer: string }>(server: Server, tenant: unknown): Server {
  return typeof tenant === 'string' && /^[\w-]+$/.test(tenant)
    ? { ...server, issuer: server.issuer.replace(PLACEHOLDER, tenant) }
    : server;
}

/** The tenant in an issuer's address. */
export function tenantIn(issuer: string | undefined): string | undefined {
  return issuer?.split('/').at(-2);
}

/** The metadata for a session's tokens. If the app has been given another issuer since, that one must not see them. */
export function forSession<Server extends { issuer: string }>(metadata: Server, tokens: Tokens | null): Server {
  const { iss, tid } = jwtClaims(tokens?.idToken) ?? {};
  const server = forTenant(metadata, tid);
  if (iss !== server.issuer)
    throw new AuthError('issuer_mismatch', `The session was not issued by ${metadata.issuer}.`);
  return server;
}
