// Microsoft Entra's shared endpoints serve many tenants, and each tenant is an issuer of its own.

const PLACEHOLDER = '{tenantid}';
const PERSONAL_ACCOUNTS_TENANT = '9188040d-6c67-4c5b-b112-36a304b66dad';

/** The issuer that the discovery document of a shared endpoint names. Any other issuer names itself. */
export function tenantIssuer(issuer: string): string {
  return issuer.replace(/\/(common|organizations|consumers)\/v2\.0\/?$/, (_, audience) => `/${audience === 'consumers' ? PERSONAL_ACCOUNTS_TENANT : PLACEHOLDER}/v2.0`);
}

/** The metadata with one tenant filled in. Without a well-formed tenant, it is an issuer that no real token names. */
export function forTenant<Server extends { issuer: string }>(server: Server, tenant: unknown): Server {
  return typeof tenant === 'string' && /^[\w-]+$/.test(tenant) ? { ...server, issuer: server.issuer.replace(PLACEHOLDER, tenant) } : server;
}

/** The tenant in an issuer's address. */
export function tenantIn(issuer: string | undefined): string | undefined {
  return issuer?.split('/').at(-2);
}
