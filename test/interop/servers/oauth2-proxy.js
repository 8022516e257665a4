// The real oauth2-proxy in front of the app's site, with LemonLDAP::NG as its provider.
import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { answersAt, freePort, startProgram } from '../child-process.js';
import { fromCondaForge } from './conda-forge.js';
import { CLIENT_ID, startLemonLdap } from './lemonldap.js';

/** Only `/api/` needs a session, as docs/backends/oauth2-proxy.md says. */
export async function startOAuth2Proxy(t, appOrigin) {
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const secret = randomBytes(16).toString('hex');
  const provider = await startLemonLdap(t, {
    ClientSecret: secret,
    IDTokenForceClaims: 1,
    RedirectUris: `${url}/oauth2/callback`,
    PostLogoutRedirectUris: `${url}/`,
  });
  const settings = {
    'http-address': `127.0.0.1:${port}`,
    upstream: appOrigin.replace('localhost', '127.0.0.1'),
    provider: 'oidc',
    'oidc-issuer-url': provider.origin,
    'client-id': CLIENT_ID,
    'client-secret': secret,
    'code-challenge-method': 'S256',
    'redirect-url': `${url}/oauth2/callback`,
    scope: 'openid profile email groups',
    'email-domain': '*',
    'cookie-secret': randomBytes(16).toString('hex'),
    'cookie-secure': false,
    'api-route': '^/api/',
    'skip-auth-route': '!=^/api/',
    'whitelist-domain': new URL(provider.origin).host,
  };
  const program = path.join(fromCondaForge('oauth2-proxy'), 'bin/oauth2-proxy');
  const flags = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  await startProgram(t, [program, ...flags], { isReady: answersAt(port) });
  return { url, provider };
}
