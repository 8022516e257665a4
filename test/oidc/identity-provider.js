// A real OpenID provider on loopback, whose paths can be laid out as another product's and whose replies a test can spoil.
import { generateKeyPairSync } from 'node:crypto';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { decodeJwt, SignJWT } from 'jose';
import Provider from 'oidc-provider';

const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
export const DISCOVERY = '/.well-known/openid-configuration';
const API_SCOPES = 'read write';

const sign = (claims, key = privateKey) =>
  new SignJWT(claims).setProtectedHeader({ alg: 'RS256', kid: 'test' }).sign(key);

/** Starts a server that stops with the test. Returns its origin. */
async function listen(t, hostname, handler) {
  const server = http.createServer(handler);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://${hostname}:${server.address().port}`;
}

function configuration(
  op,
  {
    clientId = 'spa',
    redirectUris,
    routes,
    ttl = 3600,
    refreshTokens = (_ctx, _client, code) => code.scopes.has('offline_access'),
    features,
    scopes = [],
    rotate = true,
    implicit,
  },
) {
  return {
    clients: [
      {
        client_id: clientId,
        token_endpoint_auth_method: 'none',
        grant_types: implicit ? ['implicit'] : ['authorization_code', 'refresh_token'],
        response_types: [implicit ? 'id_token token' : 'code'],
        redirect_uris: redirectUris,
        post_logout_redirect_uris: redirectUris,
      },
    ],
    scopes: ['openid', 'offline_access', ...scopes],
    responseTypes: ['code', 'id_token token'],
    routes,
    jwks: { keys: [{ ...privateKey.export({ format: 'jwk' }), kid: 'test' }] },
    cookies: { keys: ['test'], long: { sameSite: 'lax' } },
    claims: { openid: ['sub'], profile: ['name', 'roles'], email: ['email'] },
    features: {
      devInteractions: { enabled: false },
      revocation: { enabled: true },
      webMessageResponseMode: { enabled: true, ack: 'individual-draft-01' },
      resourceIndicators: {
        getResourceServerInfo: (_, audience) => ({ audience, scope: API_SCOPES, accessTokenFormat: 'jwt' }),
      },
      ...features,
      rpInitiatedLogout: {
        logoutSource: (ctx, form) => {
          ctx.body = `${form}<button form="op.logoutForm" name="logout" value="yes">Log out</button>`;
        },
      },
    },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, name: 'Demo User', email: 'demo@example.com', roles: op.roles }),
    }),
    renderError: (ctx, { error }) => {
      ctx.type = 'html';
      ctx.body = `<h1>Provider error</h1>${error}`;
    },
    clientBasedCORS: () => true,
    issueRefreshToken: (...args) => refreshTokens(...args, op),
    rotateRefreshToken: rotate,
    ttl: { AccessToken: ttl, IdToken: 3600, RefreshToken: 3600, Grant: 3600, Session: 3600, Interaction: 600 },
  };
}

async function interact(provider, req, res) {
  const [path, choice] = req.url.split('?');
  if (!choice)
    return res
      .writeHead(200, { 'content-type': 'text/html' })
      .end(`<a href="${path}?allow">Allow</a> <a href="${path}?deny">Deny</a>`);
  try {
    const { params } = await provider.interactionDetails(req, res);
    if (choice === 'deny')
      return await provider.interactionFinished(req, res, {
        error: 'access_denied',
        error_description: 'The user said no',
      });
    const grant = new provider.Grant({ accountId: 'demo', clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    for (const resource of [params.resource ?? []].flat()) grant.addResourceScope(resource, API_SCOPES);
    await provider.interactionFinished(req, res, {
      login: { accountId: 'demo' },
      consent: { grantId: await grant.save() },
    });
  } catch {
    res.writeHead(400, { 'content-type': 'text/html' }).end('<h1>Provider error</h1>');
  }
}

/**
 * `op.change` holds functions that edit what the provider sends: `discovery`, `answer`, `idToken`, `token` and `userinfo`.
 * `options.translate` edits a posted form, where the product takes what oidc-provider does not.
 * `op.roles` are the user's, which the provider tells at its userinfo endpoint alone.
 * `op.instead` maps a path to a handler that answers in the provider's place, unless it returns false.
 */
export async function startProvider(t, options) {
  const {
    issuerPath = '',
    discoveryPath = issuerPath.replace(/\/$/, '') + DISCOVERY,
    hostname = '127.0.0.1',
    separateHost,
  } = options;
  const op = { change: { ...options.change }, instead: {}, requests: [], grants: [] };
  op.asked = (path) => op.requests.filter((request) => request.path === path);

  async function handle(req, res) {
    const { pathname: path, searchParams } = new URL(req.url, op.origin);
    req.entry = { path, method: req.method, headers: req.headers, query: Object.fromEntries(searchParams) };
    if (req.method !== 'OPTIONS') op.requests.push(req.entry);
    if (req.method === 'POST') {
      // oidc-provider takes a body that has been read already.
      req.body = await text(req).catch(() => '');
      req.entry.form = Object.fromEntries(new URLSearchParams(req.body));
    }
    if (options.translate && req.body) {
      const form = new URLSearchParams(req.body);
      options.translate(form);
      req.body = String(form);
    }
    if (op.instead[path] && req.method !== 'OPTIONS') {
      res.setHeader('access-control-allow-origin', req.headers.origin ?? '*');
      if ((await op.instead[path](res, req.entry)) !== false) return;
    }
    if (path.startsWith('/interaction/')) return interact(provider, req, res);
    if (path === discoveryPath) req.url = DISCOVERY;
    else if (path === DISCOVERY) return res.writeHead(404).end();
    protocol(req, res);
  }

  op.origin = await listen(t, hostname, handle);
  op.endpoints = separateHost ? await listen(t, hostname, handle) : op.origin;
  op.issuer = op.origin + issuerPath;
  const provider = (op.provider = new Provider(op.issuer, configuration(op, options)));
  // Implicit clients must otherwise be on HTTPS and off loopback.
  const { invalidate } = provider.Client.Schema.prototype;
  provider.Client.Schema.prototype.invalidate = function (message, code) {
    if (!code?.startsWith('implicit-')) invalidate.call(this, message);
  };
  provider.on('grant.success', (ctx) => op.grants.push(ctx.oidc.params.grant_type));
  provider.on('grant.error', (_, { error }) => op.grants.push(`refused: ${error}`));

  async function changed(idToken) {
    const claims = decodeJwt(idToken);
    op.change.idToken(claims);
    return sign(claims, op.change.key);
  }

  async function changeAnswer(ctx) {
    const url = new URL(ctx.response.get('location'));
    const part = url.hash ? 'hash' : 'search';
    const answer = new URLSearchParams(url[part].slice(1));
    if (answer.has('id_token') && op.change.idToken) answer.set('id_token', await changed(answer.get('id_token')));
    op.change.answer?.(answer);
    url[part] = answer;
    ctx.set('location', url.href);
  }

  provider.use(async (ctx, next) => {
    await next();
    const route = ctx.oidc?.route;
    if (route === 'discovery') {
      for (const name of Object.keys(ctx.body).filter((key) => key.endsWith('_endpoint') && ctx.body[key]))
        ctx.body[name] = op.endpoints + new URL(ctx.body[name]).pathname;
    }
    if (ctx.body?.id_token && op.change.idToken) ctx.body.id_token = await changed(ctx.body.id_token);
    if (/^http.*[?#&]state=/.test(ctx.response.get('location') ?? '')) await changeAnswer(ctx);
    const posted = typeof ctx.body === 'string' && op.change.idToken && /"id_token": ?"([^"]+)"/.exec(ctx.body)?.[1];
    if (posted) ctx.body = ctx.body.replace(posted, await changed(posted));
    if (ctx.method !== 'OPTIONS') op.change[route]?.(ctx.body, ctx);
  });
  const protocol = provider.callback();
  return op;
}

/** For `refreshTokens`, as Keycloak and Cognito have it. */
export const always = () => true;
/** For `refreshTokens`, as Auth0, Entra and Okta have it: `offline_access` is enough, with no `prompt=consent`. */
export const forOfflineAccess = (_ctx, _client, _code, op) =>
  op.requests.findLast(({ query }) => query.response_type).query.scope.includes('offline_access');

export const AUTH0_LAYOUT = {
  refreshTokens: forOfflineAccess,
  issuerPath: '/',
  routes: {
    authorization: '/authorize',
    token: '/oauth/token',
    revocation: '/oauth/revoke',
    userinfo: '/userinfo',
    end_session: '/oidc/logout',
    jwks: '/.well-known/jwks.json',
  },
};

export const json = (status, body, headers) => (res) =>
  res.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
export const sendBack =
  (parameter) =>
  (res, { query }) =>
    res.writeHead(302, { location: query[parameter] }).end();
