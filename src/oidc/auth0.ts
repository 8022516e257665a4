import { AuthError } from '../core/base/auth-error.js';
import { isObject } from '../core/base/json.js';
import { checkOrganization } from '../features/providers/id-token.js';
import type { Provider } from '../features/providers/provider.js';
import { endSessionPage, type LogoutPage } from './logout-page.js';
import { openIdProvider } from './oidc.js';
import type { OidcOptions } from './options.js';
import { withParams } from './urls.js';

export interface Auth0Options extends Omit<OidcOptions, 'issuer'> {
  /** The tenant's domain or a custom one, such as `example.eu.auth0.com`. */
  domain: string;
  /** Your API's identifier. Without it the access token is good for userinfo alone. */
  audience?: string;
  /** Default: `openid profile email offline_access`. */
  scope?: string | string[];
  /** Goes straight to one connection, such as `github`. */
  connection?: string;
  /** An organization's id or name. The ID token must be for it. */
  organization?: string;
  /** Logs out of the connection's own provider too. */
  federated?: boolean;
}

/** `oidc` for an Auth0 tenant. */
export function auth0(options: Auth0Options): Provider {
  const {
    domain,
    audience,
    connection,
    organization,
    federated,
    scope = 'openid profile email offline_access',
    ...rest
  } = { ...options };
  if (!domain || typeof domain !== 'string')
    throw new AuthError('config', 'domain must be an Auth0 domain, such as example.eu.auth0.com.');
  const issuer = (/^https?:\/\//i.test(domain) ? domain : `https://${domain}`).replace(/\/*$/, '/');
  const named = Object.entries({ audience, connection, organization }).filter(([, value]) => value);

  const logoutPage: LogoutPage = (server, tokens, settings) => {
    const returnTo = settings.postLogoutRedirectUri;
    // Older tenants list no end_session_endpoint.
    const page =
      endSessionPage(server, tokens, settings) ??
      withParams(`${issuer}v2/logout`, { client_id: settings.clientId, returnTo });
    return returnTo && withParams(page, { federated: federated ? '' : undefined });
  };
  // Anything but an object is left for the check of the options to name.
  const { params: given = {} } = rest;
  const params = isObject(given) ? { ...given, ...(Object.fromEntries(named) as typeof given) } : given;
  const provider = openIdProvider({ ...rest, issuer, scope, params }, logoutPage);

  return {
    ...provider,
    async begin(request) {
      const { url, memo } = await provider.begin(request);
      return { url, memo: { ...memo, organization: { ...params, ...request.params }.organization } };
    },
    async finish(request) {
      const finished = await provider.finish(request);
      checkOrganization(finished.tokens.idToken, request.memo.organization);
      return finished;
    },
  };
}
