import express, { Router, type ErrorRequestHandler, type Express } from 'express';
import Provider, {
  errors,
  type Client,
  type Configuration,
  type Grant,
  type KoaContextWithOIDC,
  type ResourceServer,
} from 'oidc-provider';
import { findApi } from '../films/apis.js';
import { sendError } from '../http/errors.js';
import { createSite } from '../http/site.js';
import type { Origins } from '../settings.js';
import type { Database } from '../store/database.js';
import type { Secrets } from '../store/secrets.js';
import { CLIENT_IDS, identityClients } from './identity-clients.js';
import { IdentityRecords } from './identity-records.js';
import { pageAssets, Pages, type StandInAccount } from './pages.js';

const ACCOUNTS: StandInAccount[] = [
  { id: 'demo-one', name: 'Demo User One', label: 'one@id.example.test' },
  { id: 'demo-two', name: 'Demo User Two', label: 'two@id.example.test' },
];

const DAY = 24 * 60 * 60;
const pages = new Pages('Local ID', 'openid');

/** Every client here is our own, so choosing an account is consent enough. */
async function grantWhatIsAsked({ oidc }: KoaContextWithOIDC): Promise<Grant | undefined> {
  const { provider, client, session, requestParamScopes } = oidc;
  if (!client || !session) return undefined;
  const grantId = session.grantIdFor(client.clientId);
  const grant =
    (grantId && (await provider.Grant.find(grantId))) ||
    new provider.Grant({ clientId: client.clientId, accountId: session.accountId });
  grant.addOIDCScope([...requestParamScopes].join(' '));
  for (const resource of Object.keys(oidc.resourceServers ?? {})) {
    const scope = findApi(resource)?.scope ?? '';
    if (requestParamScopes.has(scope)) grant.addResourceScope(resource, scope);
  }
  await grant.save();
  return grant;
}

/** The standard demands `offline_access` with `prompt=consent`. That consent also counts for a later `prompt=none`. */
function hasAllowedOfflineAccess({ oidc }: KoaContextWithOIDC): boolean {
  const scopes = oidc.entities.Grant?.getOIDCScope().split(' ') ?? [];
  return scopes.includes('offline_access') && Boolean(oidc.client?.grantTypeAllowed('refresh_token'));
}

/** An API's token is fetched with a refresh token, so a sign-in for an API gets one too, whatever was consented before. */
function getsRefreshToken(ctx: KoaContextWithOIDC): boolean {
  return hasAllowedOfflineAccess(ctx) || Boolean(ctx.oidc.entities.AuthorizationCode?.resource);
}

/** Each of the watchlist's APIs has JWTs of its own, with itself as the audience (RFC 8707). */
function describeApi(_: KoaContextWithOIDC, resource: string, { clientId }: Client): ResourceServer {
  const api = findApi(resource);
  if (!api || clientId !== CLIENT_IDS.watchlist) throw new errors.InvalidTarget();
  return { scope: api.scope, audience: resource, accessTokenFormat: 'jwt' };
}

function configuration(origins: Origins, db: Database, secrets: Secrets, accessTokenSeconds: number): Configuration {
  return {
    adapter: (model) => new IdentityRecords(db, model),
    clients: identityClients(origins, secrets.identityClientSecret),
    jwks: { keys: [secrets.identityKey] },
    cookies: { keys: [secrets.identityCookieKey] },
    responseTypes: ['code'],
    claims: { openid: ['sub'], profile: ['name'], email: ['email'] },
    // Puts the name in the ID token, so that an app can show it without calling userinfo.
    conformIdTokenClaims: false,
    findAccount(_, sub) {
      const account = ACCOUNTS.find(({ id }) => id === sub);
      return account && { accountId: sub, claims: () => ({ sub, name: account.name, email: account.label }) };
    },
    loadExistingGrant: grantWhatIsAsked,
    clientBasedCORS: (_, origin, client) => client.redirectUris?.includes(origin) ?? false,
    issueRefreshToken: getsRefreshToken,
    rotateRefreshToken: true,
    ttl: {
      AccessToken: accessTokenSeconds,
      IdToken: 3600,
      Interaction: 600,
      RefreshToken: 14 * DAY,
      Grant: 14 * DAY,
      Session: 14 * DAY,
    },
    features: {
      devInteractions: { enabled: false },
      dPoP: { enabled: true },
      resourceIndicators: { enabled: true, getResourceServerInfo: describeApi },
      revocation: { enabled: true },
      introspection: { enabled: true, allowedPolicy: (_, client) => client.clientId === CLIENT_IDS.donationsServer },
      rpInitiatedLogout: {
        logoutSource: (ctx, form) => {
          ctx.body = pages.confirmLogout(form);
        },
        postLogoutSuccessSource: (ctx) => {
          ctx.body = pages.message('All done', 'You can close this page.');
        },
      },
    },
    renderError(ctx, { error, error_description }) {
      ctx.type = 'html';
      ctx.body = pages.message('This sign-in cannot go on', `${error}: ${error_description}`);
    },
  };
}

function interactions(provider: Provider): Router {
  const expired: ErrorRequestHandler = (error, _, response, next) => {
    if (!(error instanceof errors.SessionNotFound)) return next(error);
    response.status(400).send(pages.message('This sign-in has expired', 'Go back to the app and start it again.'));
  };

  return Router()
    .get('/:uid', async (request, response) => {
      const { params } = await provider.interactionDetails(request, response);
      const client = await provider.Client.find(String(params.client_id));
      response.send(pages.chooseAccount(client?.clientName ?? 'the app', ACCOUNTS));
    })
    .post('/:uid', express.urlencoded(), async (request, response) => {
      const account = ACCOUNTS.find(({ id }) => id === request.body?.account);
      await provider.interactionFinished(
        request,
        response,
        account
          ? { login: { accountId: account.id }, consent: {} }
          : { error: 'access_denied', error_description: 'The user cancelled the sign-in.' },
      );
    })
    .use(expired);
}

/** An OpenID provider, so that the samples sign in with no account anywhere. */
export function identitySite(origins: Origins, db: Database, secrets: Secrets, accessTokenSeconds: number): Express {
  const provider = new Provider(origins.identity, configuration(origins, db, secrets, accessTokenSeconds));
  provider.on('server_error', (_, error) => console.error(error.stack));
  // Browsers hold the redirects that follow a form to form-action too.
  return createSite(origins.identity, { submitTo: [origins.donations, origins.watchlist] })
    .use(pageAssets)
    .get('/', (_, response) => {
      response.send(pages.message('An OpenID provider', 'Start a sign-in from one of the sample apps.'));
    })
    .use('/interaction', interactions(provider))
    .use(provider.callback())
    .use(sendError);
}
