// Does at the stand-in providers what a browser would.
import { createHash, randomBytes } from 'node:crypto';

/** Follows the provider's redirects, choosing `account` if asked, and resolves with the parameters that it sends back to the app. */
async function visit(start, account, cookies = new Map()) {
  let url = new URL(start);
  let form;
  for (let step = 0; step < 8; step += 1) {
    const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
    const response = await fetch(url, {
      redirect: 'manual',
      method: form ? 'POST' : 'GET',
      body: form,
      headers: { cookie },
    });
    for (const header of response.headers.getSetCookie()) cookies.set(...header.split(';')[0].split('='));
    const page = await response.text();
    if (response.status >= 400) throw new Error(`The provider answered ${response.status}: ${page}`);
    form = response.ok ? new URLSearchParams(account ? { account } : {}) : undefined;
    if (!response.ok) url = new URL(response.headers.get('location'), url);
    if (url.origin !== new URL(start).origin) return Object.fromEntries(url.searchParams);
  }
  throw new Error('The provider never sent the visitor back.');
}

export async function authorize(server, { clientId, redirectUri, account, cookies, params }) {
  const codeVerifier = randomBytes(32).toString('base64url');
  const query = new URLSearchParams({
    response_type: 'code',
    client_id: clientId,
    redirect_uri: redirectUri,
    scope: 'openid profile email',
    code_challenge: createHash('sha256').update(codeVerifier).digest('base64url'),
    code_challenge_method: 'S256',
    ...params,
  });
  return {
    ...(await visit(`${server.origins.identity}/auth?${query}`, account, cookies)),
    clientId,
    redirectUri,
    codeVerifier,
  };
}

/** The body that the plugin posts after an OAuth 2 popup. */
export const oauth2Answer = (server, account) =>
  authorize(server, {
    clientId: 'donations-server',
    redirectUri: `${server.origins.donations}/callback.html`,
    account,
  });

/** The body that the plugin posts after an OAuth 1 popup. */
export async function oauth1Answer(server, account) {
  const { body } = await server.call('POST /auth/classic', {
    body: { redirectUri: `${server.origins.donations}/callback.html` },
  });
  return visit(`${server.origins.oauth1}/authorize?${new URLSearchParams(body)}`, account);
}

export async function postToProvider(server, path, form) {
  const response = await fetch(server.origins.identity + path, { method: 'POST', body: new URLSearchParams(form) });
  return response.headers.get('content-type')?.includes('json') ? response.json() : response.text();
}

/** The tokens that a public client gets straight from the provider. */
export async function directTokens(
  server,
  account,
  { clientId = 'donations-browser', site = 'donations', ...rest } = {},
) {
  const { code, codeVerifier, redirectUri } = await authorize(server, {
    clientId,
    redirectUri: `${server.origins[site]}/`,
    account,
    ...rest,
  });
  return postToProvider(server, '/token', {
    grant_type: 'authorization_code',
    client_id: clientId,
    code,
    code_verifier: codeVerifier,
    redirect_uri: redirectUri,
  });
}
