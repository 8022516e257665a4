// All that speaks to an OpenID provider. A signed-in reload needs none of it, so it is loaded when it is first needed.
import type { Tokens } from '../../core/session/tokens.js';
import type { Provider } from '../../features/providers/provider.js';
import { askedTarget, grantedBy, presentGrant, refreshTargets, scopesIn, type Target } from '../grant.js';
import type { LogoutPage } from '../logout-page.js';
import type { Setting } from '../setting.js';
import { authorizationPage } from './authorization.js';
import { demandIn } from './challenge.js';
import type { Connection } from './connection.js';
import { createDiscovery } from './discovery.js';
import { signOut } from './logout.js';
import { createProofs, type Proofs } from './proofs.js';
import { exchangeCode, refresh, type RefreshOptions } from './token-endpoint.js';
import { userinfo } from './userinfo.js';

const NO_REFRESH_TOKEN =
  "offline_access was asked for, but no refresh token came, so the session ends with its access token. Many providers want params: { prompt: 'consent' } for one.";
const NOT_BOUND = 'dpop is on, but the provider has issued a bearer token. Turn DPoP on for the client there.';

export interface Protocol extends Required<Pick<Provider, 'begin' | 'finish' | 'renew' | 'getUser' | 'signOut'>> {
  proofs: Proofs;
  demandIn: typeof demandIn;
  /** Spends the session's refresh token for the token of one API. */
  tokensFor(target: Target, session: Tokens, signal: AbortSignal, options: RefreshOptions): Promise<Tokens>;
}

export function createProtocol(setting: Setting, logoutPage: LogoutPage): Protocol {
  const { options, installed } = setting;
  const client = { client_id: options.clientId };
  const proofs = createProofs(client);
  const connection: Connection = { ...setting, client, proofs, discover: createDiscovery(options) };
  const warn = (message: string): void => installed()?.app.warn(message);

  return {
    proofs,
    demandIn,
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
      const app = installed()?.app;
      const known = app && presentGrant(app);
      const targets = refreshTargets(known, askedTarget(options.scope, options.params));
      const claims = present.extras?.demandedClaims as string | undefined;
      const { tokens, target } = await refresh(connection, present, targets, signal, { claims });
      // What a fallback got is worth keeping, so that the next renewal takes one request.
      const granted = target === targets[0] ? known : { ...target, apis: known?.apis };
      return { ...tokens, extras: { ...tokens.extras, granted, demandedClaims: undefined } };
    },

    tokensFor: async (target, session, signal, how) =>
      (await refresh(connection, session, [target], signal, how)).tokens,
    getUser: (tokens, signal) => userinfo(connection, tokens, signal),
    signOut: (tokens, signal, afterVisit) => signOut(connection, logoutPage, tokens, signal, afterVisit),
  };
}
