// The real Glewlwyd, an OpenID provider, on loopback with a new database.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { answersAt, freePort, startProgram, temporaryFolder } from '../child-process.js';
import { serverClock } from './server-clock.js';

export const USER = { username: 'demo', password: 'demo password', name: 'Demo User', email: 'demo@example.com' };
export const CLIENT_ID = 'my-app';
export const ACCESS_TOKEN_SECONDS = 3600;

const SHARE = '/usr/share/glewlwyd';
const SCHEMA = '/usr/share/dbconfig-common/data/glewlwyd/install/sqlite3';
/** The account that the schema puts in every new database. */
const FIRST_ADMIN = { username: 'admin', password: 'password' };
const MEDIA_TYPES = { html: 'text/html', css: 'text/css', js: 'text/javascript', json: 'application/json' };

function createDatabase(file) {
  // The schema has the logout address as one value, but the OpenID plugin reads a list under another name.
  const schema = fs
    .readFileSync(SCHEMA, 'utf8')
    .replace('"post_logout_redirect_uri":{"multiple":false', '"post_logout_redirect_uris":{"multiple":true');
  execFileSync('sqlite3', [file], { input: `PRAGMA synchronous = OFF;\n${schema}` });
}

/** Glewlwyd serves no links, and Debian's copy of its pages is full of them. */
function copyPages(folder) {
  execFileSync('cp', ['--recursive', '--dereference', `${SHARE}/webapp`, folder]);
  fs.rmSync(path.join(folder, 'config.json'), { recursive: true });
  fs.copyFileSync(`${SHARE}/templates/config.json`, path.join(folder, 'config.json'));
}

/** Writes what a server on `port` needs, and returns the path of its configuration. */
function install(port) {
  const folder = temporaryFolder();
  const [database, pages, noModules, file] = ['db', 'pages', 'none', 'conf'].map((name) => path.join(folder, name));
  createDatabase(database);
  copyPages(pages);
  fs.mkdirSync(noModules);
  const types = Object.entries(MEDIA_TYPES).map(([ending, type]) => `{ extension=".${ending}" mime_type="${type}" }`);
  fs.writeFileSync(
    file,
    `port=${port}
    bind_address="127.0.0.1"
    external_url="http://127.0.0.1:${port}"
    api_prefix="api"
    login_url="login.html"
    allow_origin="*"
    allow_headers="Authorization, Content-Type, DPoP"
    expose_headers="DPoP-Nonce, WWW-Authenticate"
    cookie_secure=0
    log_mode="console"
    log_level="ERROR"
    hash_algorithm="SHA512"
    database={ type="sqlite3" path="${database}" }
    static_files_path="${pages}/"
    static_files_mime_types=(${types.join(', ')})
    user_module_path="/usr/lib/glewlwyd/user"
    user_middleware_module_path="${noModules}"
    client_module_path="/usr/lib/glewlwyd/client"
    user_auth_scheme_module_path="/usr/lib/glewlwyd/scheme"
    plugin_module_path="/usr/lib/glewlwyd/plugin"
    `,
  );
  return file;
}

function pluginParameters(issuer, { scopes, rotates, dpop, par, resources }) {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return {
    iss: issuer,
    'jwt-type': 'rsa',
    'jwt-key-size': '256',
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    cert: publicKey.export({ type: 'spki', format: 'pem' }),
    'allowed-scope': scopes,
    'name-claim': 'mandatory',
    'email-claim': 'mandatory',
    'auth-type-code-enabled': true,
    'auth-type-refresh-enabled': true,
    'pkce-allowed': true,
    'pkce-required-public-client': true,
    'code-duration': 600,
    'access-token-duration': ACCESS_TOKEN_SECONDS,
    'refresh-token-duration': 14 * 86_400,
    'refresh-token-one-use': rotates ? 'always' : 'never',
    'introspection-revocation-allowed': true,
    'introspection-revocation-allow-target-client': true,
    'session-management-allowed': true,
    'session-cookie-name': 'provider_session',
    'session-cookie-expiration': 14 * 86_400,
    'front-channel-logout-allowed': true,
    ...(dpop && { 'oauth-dpop-allowed': true, 'oauth-dpop-iat-duration': 60, 'oauth-dpop-iat-gap-duration': 5 }),
    ...(par && {
      'oauth-par-allowed': true,
      'oauth-par-required': par === 'required',
      'oauth-par-duration': 90,
      'oauth-par-request_uri-prefix': 'urn:ietf:params:oauth:request_uri:',
    }),
    ...(resources.length && {
      'resource-allowed': true,
      'resource-client-property': 'resource',
      'resource-scope': {},
    }),
  };
}

/** Resolves with a function that posts to the admin API. */
async function logInAsAdmin(origin) {
  let cookie = '';
  async function post(route, body) {
    const headers = { 'content-type': 'application/json', cookie };
    const response = await fetch(`${origin}/api/${route}/`, { method: 'POST', headers, body: JSON.stringify(body) });
    assert.ok(response.ok, `Glewlwyd answered ${response.status} at ${route}: ${await response.text()}`);
    return response;
  }
  [cookie] = (await post('auth', FIRST_ADMIN)).headers.get('set-cookie').split(';');
  return post;
}

/**
 * Starts a provider with the account USER and a public client for the app at `appOrigin`. It ends with the test `t`.
 * `rotates` makes refresh tokens single-use. `dpop` and `par` (true, or 'required') turn those on. `resources` lists the
 * resource indicators that the client may ask for, and `apiScopes` more scopes. `parameters` are laid over those of
 * Glewlwyd's OpenID plugin.
 * A renewal that names another resource than the sign-in did gets `invalid_target`.
 */
export async function startGlewlwyd(t, { appOrigin, resources = [], apiScopes = [], parameters, ...switches }) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const issuer = `${origin}/api/oidc`;
  const { env, skip } = serverClock();
  await startProgram(t, ['glewlwyd', `--config-file=${install(port)}`], { env, isReady: answersAt(port) });

  const post = await logInAsAdmin(origin);
  const newScopes = ['profile', 'email', ...apiScopes];
  const scopes = ['openid', ...newScopes];
  for (const name of newScopes) await post('scope', { name, display_name: name, password_required: true });
  await post('mod/plugin', {
    module: 'oidc',
    name: 'oidc',
    display_name: 'OpenID Connect',
    parameters: { ...pluginParameters(issuer, { scopes, resources, ...switches }), ...parameters },
  });
  await post('user', { ...USER, scope: ['g_profile', ...scopes] });
  await post('client', {
    client_id: CLIENT_ID,
    name: 'My app',
    confidential: false,
    authorization_type: ['code', 'refresh_token'],
    token_endpoint_auth_method: ['none'],
    redirect_uri: [`${appOrigin}/`, `${appOrigin}/callback.html`],
    post_logout_redirect_uris: [`${appOrigin}/`],
    resource: resources,
  });

  const discovery = await (await fetch(`${issuer}/.well-known/openid-configuration`)).json();
  return { origin, issuer, discovery, skip };
}
