import { AuthError } from '../../core/base/auth-error.js';
import { valueAt } from '../../core/base/json.js';
import type { Core } from '../../core/core.js';
import { expectSuccess } from '../../core/http/backend.js';
import type { AnyProvider } from '../providers/attempt.js';
import { authorizationUrl, listedParams, requireField } from './authorization-url.js';
import { postToBackend } from './exchange.js';
import type { OAuthOptions } from './options.js';
import type { ProviderConfig } from './provider-config.js';

/** OAuth 1.0a. The backend holds the secrets and signs both calls to the provider. */
export function oauth1(config: ProviderConfig, core: Core<OAuthOptions>): AnyProvider {
  requireField(config, 'authorizationEndpoint');
  return {
    async begin({ redirectUri, params, signal, links }) {
      const { source, body } = expectSuccess(await postToBackend(core, config.url, { redirectUri }, { signal, links }));
      const state =
        typeof body === 'string' ? new URLSearchParams(body).get('oauth_token') : valueAt(body, 'oauth_token');
      if (!state || typeof state !== 'string')
        throw new AuthError('token_missing', `The reply from ${source} has no oauth_token.`, { body });
      // Backends relay the token's secret too, which must not get into an address.
      return { url: authorizationUrl(config, { ...listedParams(config), ...params, oauth_token: state }), state };
    },
    async finish({ answer, userData, signal, links }) {
      return { reply: await postToBackend(core, config.url, { ...userData, ...answer }, { signal, links }) };
    },
  };
}
