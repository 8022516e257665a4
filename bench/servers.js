// One library's app with its backend, and on another site a stand-in provider that speaks OAuth 2, OpenID Connect and Auth0's web messages.
import { randomBytes, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { Reply, startSite } from '../test/support/site.js';
import { sleep } from '../test/support/waiting.js';

export const TOKEN_LIFE_SECONDS = 3600;
const REFRESH_LATENCY_MS = 50;

const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const script = (code) => `<!doctype html><script>${code}</script>`;

export async function startServers(appScript) {
  const app = await startSite();
  const provider = await startSite({ hostname: '127.0.0.1' });
  const nonces = new Map();
  const expiries = new Map();
  const renewals = new Map();
  const servers = { app, provider, skippedMs: 0, refreshes: 0, dwellMs: 0, redirectedAt: 0 };
  const now = () => Date.now() + servers.skippedMs;

  /** As long as a usual RS256 token. None of the libraries checks a signature. */
  function jwt(claims) {
    const iat = Math.floor(now() / 1000);
    const payload = {
      iss: `${provider.url}/`,
      sub: 'demo-user',
      aud: 'bench',
      iat,
      exp: iat + TOKEN_LIFE_SECONDS,
      jti: randomUUID(),
      ...claims,
    };
    return [
      encode({ alg: 'RS256', typ: 'JWT', kid: 'demo-key' }),
      encode(payload),
      randomBytes(256).toString('base64url'),
    ].join('.');
  }

  function tokens() {
    const accessToken = jwt({ email: 'demo@example.com', scope: 'openid profile email', roles: ['member'] });
    expiries.set(accessToken, now() + TOKEN_LIFE_SECONDS * 1000);
    return {
      access_token: accessToken,
      refresh_token: randomUUID(),
      token_type: 'Bearer',
      expires_in: TOKEN_LIFE_SECONDS,
    };
  }

  // All refreshes for one expiry get the same reply. A library that spends a token twice is then counted and not signed out,
  // and the tabs of aurelia-authentication, which write back whatever they hear, do not go on overwriting each other.
  async function refresh(resource) {
    servers.refreshes += 1;
    await sleep(REFRESH_LATENCY_MS);
    const key = `${servers.skippedMs} ${resource}`;
    if (!renewals.has(key)) renewals.set(key, tokens());
    return renewals.get(key);
  }

  app.on(
    'GET /',
    () => `${script(`window.setup = ${JSON.stringify({ provider: provider.url, skippedMs: servers.skippedMs })}`)}
    <link rel="icon" href="data:,"><main></main><script src="/probe.js"></script><script src="/app.js"></script>`,
  );
  for (const [route, code] of [
    ['GET /app.js', appScript],
    ['GET /probe.js', fs.readFileSync(new URL('pages/probe.js', import.meta.url), 'utf8')],
  ]) {
    app.on(route, new Reply(200, code, { 'content-type': 'text/javascript', 'cache-control': 'max-age=86400' }));
  }
  app.on('GET /callback.html', fs.readFileSync(new URL('../callback.html', import.meta.url), 'utf8'));
  app.on('HEAD /', '');
  app.on('GET /empty.html', '<!doctype html>');
  app.on('POST /auth/login', tokens);
  app.on('POST /auth/demo', ({ json }) => (nonces.delete(json.code) ? tokens() : new Reply(400)));
  app.on('POST /auth/refresh', () => refresh());

  provider.on('GET /.well-known/openid-configuration', {
    issuer: `${provider.url}/`,
    authorization_endpoint: `${provider.url}/authorize`,
    token_endpoint: `${provider.url}/oauth/token`,
  });
  provider.on('GET /authorize', () =>
    script(`setTimeout(() => location.replace('/approve' + location.search), ${servers.dwellMs})`),
  );
  provider.on('GET /approve', ({ query }) => {
    const response = { code: randomUUID(), state: query.get('state') };
    nonces.set(response.code, query.get('nonce') ?? undefined);
    servers.redirectedAt = Date.now();
    return query.get('response_mode') === 'web_message'
      ? script(`opener.postMessage(${JSON.stringify({ type: 'authorization_response', response })}, '${app.url}')`)
      : new Reply(302, '', { location: `${query.get('redirect_uri')}?${new URLSearchParams(response)}` });
  });
  provider.on('POST /oauth/token', async ({ text, headers }) => {
    const form = new URLSearchParams(text);
    const type = { token_type: headers.dpop ? 'DPoP' : 'Bearer' };
    if (form.get('grant_type') === 'refresh_token')
      return { ...(await refresh(form.get('resource'))), ...type, id_token: jwt() };
    return nonces.has(form.get('code'))
      ? { ...tokens(), ...type, id_token: jwt({ nonce: nonces.get(form.get('code')) }) }
      : new Reply(400);
  });

  return Object.assign(servers, {
    accepts: (token) => expiries.get(token) > now(),
    close: () => [app, provider].forEach((site) => site.close()),
  });
}
