// The real oidc-provider under /op. Each of its grants is one session of the world.
import { generateKeyPairSync } from 'node:crypto';
import Provider from 'oidc-provider';
import { TOKEN_SECONDS } from '../features.js';
import { beginSignIn, beginSilentSignIn, openSession } from '../world.js';
import { issue } from './backend.js';

const DAY = 86_400;
const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });

const client = (client_id, redirect_uris) => ({
  client_id,
  redirect_uris,
  token_endpoint_auth_method: 'none',
  id_token_signed_response_alg: 'ES256',
  grant_types: ['authorization_code', 'refresh_token'],
});

const configuration = (origin, loadExistingGrant) => ({
  clients: [client('shop', [`${origin}/`, `${origin}/callback.html`]), client('other', [`${origin}/blank`])],
  jwks: { keys: [privateKey.export({ format: 'jwk' })] },
  cookies: { keys: ['model'], long: { sameSite: 'lax', path: '/op' } },
  features: {
    devInteractions: { enabled: false },
    revocation: { enabled: true },
    dPoP: { enabled: true },
    resourceIndicators: { getResourceServerInfo: (_, audience) => ({ audience, scope: 'read' }) },
  },
  interactions: { url: (_, { uid }) => `/op/interaction/${uid}` },
  findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
  loadExistingGrant,
  pkce: { required: () => false },
  renderError: (_, __, error) => Promise.reject(error),
  clientBasedCORS: () => true,
  issueRefreshToken: () => true,
  expiresWithSession: () => false,
  rotateRefreshToken: false,
  ttl: {
    AccessToken: TOKEN_SECONDS,
    IdToken: DAY,
    RefreshToken: DAY,
    Grant: DAY,
    Session: DAY,
    Interaction: DAY,
    AuthorizationCode: DAY,
  },
});

/** `showPage(response)` shows the page at which a user signs in. */
export function createOpenIdProvider(site, showPage) {
  async function newGrant({ oidc: { params, result, session } }) {
    const { world } = site;
    const grant = new provider.Grant({ accountId: session.accountId, clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    for (const resource of [params.resource ?? []].flat()) grant.addResourceScope(resource, 'read');
    const attempt = result ? world.attempts[result.attempt] : beginSilentSignIn(world, session.accountId);
    world.grants.set(await grant.save(), { attempt });
    return grant;
  }
  const provider = new Provider(`${site.origin}/op`, configuration(site.origin, newGrant));

  provider.use(async (ctx, next) => {
    const { world } = site;
    await next();
    const bearer = ctx.get('authorization').split(' ')[1];
    if (ctx.oidc?.route === 'userinfo' && ctx.body?.sub) ctx.body.ticket = world.secrets.get(bearer).session.ticket;
    const granted = world.grants.get(ctx.oidc?.entities.Grant?.jti);
    if (!granted || !ctx.body?.access_token) return;
    granted.session ??= openSession(world, granted.attempt);
    issue(world, granted.session, ctx.body.access_token, { expires: true });
    issue(world, granted.session, ctx.body.refresh_token);
  });
  const callback = provider.callback();

  function protocol(request, response) {
    request.originalUrl = request.url;
    request.url = request.url.replace('/op', '');
    return callback(request, response);
  }

  function answer(world, call, response) {
    const form = new URLSearchParams(call.request.body);
    const session = world.secrets.get(form.get('refresh_token') ?? form.get('token'))?.session;
    if (call.kind === 'refresh' && !session?.isAlive) {
      response.statusCode = 400;
      return response.setHeader('content-type', 'application/json').end('{"error":"invalid_grant"}');
    }
    if (call.kind === 'logout' && session) session.isAlive = false;
    call.isCarriedOut = true;
    return protocol(call.request, response);
  }

  function kindOf({ body }, { pathname }) {
    if (pathname === '/op/token') return body.includes('grant_type=refresh_token') ? 'refresh' : 'signIn';
    return { '/op/token/revocation': 'logout', '/op/me': 'profile' }[pathname] ?? 'discovery';
  }

  return {
    /** The route of a call that the app makes. */
    routeOf: (request, url) => ({ kind: kindOf(request, url), answer }),
    /** Answers a window that has come to the provider. */
    async visit(request, response, { pathname, searchParams }) {
      // The provider asks each time who is there, unless it is told not to ask.
      if (searchParams.get('prompt') !== 'none')
        request.headers.cookie = request.headers.cookie?.replace(/_session[\w.]*=[^;]*;? ?/g, '') ?? '';
      if (!pathname.startsWith('/op/interaction/')) return protocol(request, response);
      const { params } = await provider.interactionDetails(request, response);
      const attempt =
        params.client_id === 'other'
          ? beginSignIn(site.world, { user: params.login_hint })
          : site.world.attempts[searchParams.get('attempt')];
      if (!attempt) return showPage(response);
      const result = { login: { accountId: attempt.user }, consent: {}, attempt: attempt.id };
      return provider.interactionFinished(request, response, result);
    },
  };
}
