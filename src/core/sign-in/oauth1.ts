import { AuthError } from '../auth-error.js';
import type { ProviderConfig } from '../config/options.js';
import { valueAt } from '../json.js';
import { authorizationUrl, listedParams, requireField } from './authorization-url.js';
import type { Exchange } from './exchange.js';
import type { Provider } from './provider.js';

/** OAuth 1.0a. The backend holds the secrets and signs both calls to the provider. */
export function oauth1(config: ProviderConfig, exchange: Exchange): Provider {
  const url = config.url ?? '';
  requireField(config, 'authorizationEndpoint');
  return {
    async begin({ redirectUri, params, signal }) {
      const { source, body } = await exchange.post(url, { redirectUri }, signal);
      const state =
        typeof body === 'string' ? new URLSearchParams(body).get('oauth_token') : valueAt(body, 'oauth_token');
      if (!state || typeof state !== 'string')
        throw new AuthError('token_missing', `The reply from ${source} has no oauth_token.`, { body });
      // Backends relay the token's secret too, which must not get into an address.
      return { url: authorizationUrl(config, { ...listedParams(config), ...params, oauth_token: state }), state };
    },
    finish: ({ answer, userData, signal }) => exchange.redeem(url, { ...userData, ...answer }, signal),
  };
}
