import type { Tokens } from '../core/session/tokens.js';
import type { Provider } from '../features/providers/provider.js';
import { install } from './app-hooks.js';
import { authorizationPage } from './authorization.js';
import type { Connection } from './connection.js';
import { createDiscovery } from './discovery.js';
import { keyIdOf } from './dpop/keys.js';
import { askedTarget, grantedBy, presentGrant, refreshTargets, scopesIn } from './grant.js';
import { endSessionPage, type LogoutPage, signOut } from './logout.js';
import { checkOptions, type OidcOptions } from './options.js';
import { exchangeCode, refresh } from './token-endpoint.js';
import { userinfo } from './userinfo.js';

const NO_REFRESH_TOKEN =
  "offline_access was asked for, but no refresh token came, so the session ends with its access token. Many providers want params: { prompt: 'consent' } for one.";
const NOT_BOUND = 'dpop is on, but the provider has issued a bearer token. Turn DPoP on for the client there.';

/** `oidc`, for a preset that has its own way to log out. */
export function openIdProvider(options: OidcOptions, logoutPage: LogoutPage): Provider {
  checkOptions(options);
  const { flow = 'redirect', popupOptions, redirectUri } = options;
  const connection: Connection = {
    options,
    client: { client_id: options.clientId },
    discover: createDiscovery(options),
  };
  const warn = (message: string): void => connection.installed?.app.warn(message);

  return {
    flow,
    popupOptions,
    redirectUri,
    restoreWith: 'redirect',

    install: (app, name) => install(connection, app, name),
    takeSignOnTurn: options.singleSignOn ? () => Boolean(connection.installed?.takeSignOnTurn?.()) : undefined,

    begin: (request) => authorizationPage(connection, request),

    async finish(request) {
      const { memo } = request;
      const { scope, resource, apis, keyId } = memo;
      // Entra issues a token for one API, and must be told which where the sign-in has named several.
      const { tokens, body } = await exchangeCode(connection, request, { scope: apis && scope, resource });
      if (!tokens.refreshToken && scopesIn(scope).includes('offline_access')) warn(NO_REFRESH_TOKEN);
      if (keyId && body.token_type !== 'dpop') warn(NOT_BOUND);
      // A sign-in that release 0.1.0 began has not noted what it asked for.
      const granted = scope && grantedBy(memo, body.scope);
      // The refresh token may be bound though the access token is not.
      const keyBound = keyId ? true : undefined;
      return { tokens: { ...tokens, keyBound, extras: { ...tokens.extras, granted, dpopKey: keyId } }, body };
    },

    async renew(given, signal) {
      const present = given as Tokens;
      const known = connection.installed && presentGrant(connection.installed.app);
      const targets = refreshTargets(known, askedTarget(options.scope, options.params));
      const claims = present.extras?.demandedClaims as string | undefined;
      const { tokens, target } = await refresh(connection, present, targets, signal, { claims });
      // What a fallback got is worth keeping, so that the next renewal takes one request.
      const granted = target === targets[0] ? known : { ...target, apis: known?.apis };
      return { ...tokens, extras: { ...tokens.extras, granted, demandedClaims: undefined } };
    },

    getUser: (tokens, signal) => userinfo(connection, tokens, signal),

    async signOut(tokens, signal, afterVisit) {
      const keyId = keyIdOf(tokens);
      const keysGone = keyId && connection.installed?.dpop.forgetKeys(keyId);
      const [page] = await Promise.all([signOut(connection, logoutPage, tokens, signal, afterVisit), keysGone]);
      return page;
    },
  };
}

/** Signs in straight at an OpenID Connect provider, by the code flow with PKCE. It goes in `providers` under any name. */
export function oidc(options: OidcOptions): Provider {
  return openIdProvider(options, endSessionPage);
}
