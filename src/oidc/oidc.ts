import type { Tokens } from '../core/session/tokens.js';
import type { Provider } from '../features/providers/provider.js';
import { authorizationPage } from './authorization.js';
import type { Connection } from './connection.js';
import { createDiscovery } from './discovery.js';
import { askedTarget, grantedTarget, refreshTargets, scopesIn } from './grant.js';
import { endSessionPage, type LogoutPage, signOut } from './logout.js';
import { checkOptions, type OidcOptions } from './options.js';
import { exchangeCode, refresh } from './token-endpoint.js';
import { userinfo } from './userinfo.js';

const NO_REFRESH_TOKEN =
  "offline_access was asked for, but no refresh token came, so the session ends with its access token. Many providers want params: { prompt: 'consent' } for one.";

/** `oidc`, for a preset that has its own way to log out. */
export function openIdProvider(options: OidcOptions, logoutPage: LogoutPage): Provider {
  checkOptions(options);
  const { flow = 'redirect', popupOptions, redirectUri } = options;
  const connection: Connection = {
    options,
    client: { client_id: options.clientId },
    discover: createDiscovery(options),
  };

  return {
    flow,
    popupOptions,
    redirectUri,
    restoreWith: 'redirect',

    install(app) {
      connection.app = app;
      return {};
    },

    begin: (request) => authorizationPage(connection, request),

    async finish(request) {
      const { scope, resource, audience } = request.memo;
      const { tokens, body } = await exchangeCode(connection, request, { resource });
      if (!tokens.refreshToken && scopesIn(scope).includes('offline_access')) connection.app?.warn(NO_REFRESH_TOKEN);
      // A sign-in that release 0.1.0 began has not noted what it asked for.
      const granted = scope && grantedTarget({ scope, resource, audience }, body.scope);
      return { tokens: { ...tokens, extras: { granted } }, body };
    },

    async renew(given, signal) {
      const present = given as Tokens;
      const targets = refreshTargets(present, askedTarget(options.scope, options.params));
      const { tokens, target } = await refresh(connection, present, targets, signal);
      // What a fallback got is worth keeping, so that the next renewal takes one request.
      return target === targets[0] ? tokens : { ...tokens, extras: { granted: target } };
    },

    getUser: (tokens, signal) => userinfo(connection, tokens, signal),
    signOut: (tokens, signal, afterVisit) => signOut(connection, logoutPage, tokens, signal, afterVisit),
  };
}

/** Signs in straight at an OpenID Connect provider, by the code flow with PKCE. It goes in `providers` under any name. */
export function oidc(options: OidcOptions): Provider {
  return openIdProvider(options, endSessionPage);
}
