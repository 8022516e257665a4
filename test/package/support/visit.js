// What a user does in each of the apps under ../apps, once it is built.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { generateKeyPair, SignJWT } from 'jose';
import { launchLightBrowser } from '../../../scripts/browser.js';
import { jwt } from '../../support/jwt.js';
import { Reply, startSite } from '../../support/site.js';

const TYPES = { '.html': 'text/html; charset=utf-8', '.js': 'text/javascript; charset=utf-8', '.css': 'text/css' };

// The browser logs each refusal, and the plugin logs the wrong password and the demo backend.
const EXPECTED_LOG = /^Failed to load resource|\/auth\/login answered 401|demoBackend is not for production/;

function firstComplaint(page, expected) {
  return new Promise((_, fail) => {
    page.on('pageerror', fail);
    // Bluebird and the routers report to the console.
    page.on('console', (message) => {
      if (
        ['error', 'warning'].includes(message.type()) &&
        ![EXPECTED_LOG, expected].some((each) => each?.test(message.text()))
      )
        fail(new Error(`The page logged: ${message.text()}`));
    });
  });
}

/** Serves the folder, and takes each step on a page whose errors and warnings fail the test, but for its `expectedLog`. */
export async function visit(folder, ...steps) {
  const site = await startSite({
    fallback({ pathname }) {
      const file = path.join(folder, path.extname(pathname) ? pathname : 'index.html');
      return fs.existsSync(file)
        ? new Reply(200, fs.readFileSync(file, 'utf8'), { 'content-type': TYPES[path.extname(file)] })
        : new Reply(404);
    },
  });
  const browser = await launchLightBrowser();
  try {
    for (const step of steps) {
      const page = await browser.newPage();
      page.setDefaultTimeout(60_000);
      await Promise.race([step(page, site), firstComplaint(page, step.expectedLog)]);
      await page.close();
    }
  } finally {
    await browser.close();
    site.close();
  }
}

export async function signInByPassword(page, site) {
  const token = jwt();
  site.on('POST /auth/login', ({ json }) =>
    json.password === 'right' ? { token, refresh_token: 'refresh-1' } : new Reply(401, {}),
  );
  site.on('GET /auth/me', ({ headers }) =>
    headers.authorization === `Bearer ${token}` ? { name: 'Demo user' } : new Reply(401, {}),
  );
  const submit = async (password) => {
    await page.getByLabel('Password').fill(password);
    await page.getByRole('button', { name: 'Log in' }).click();
  };

  await page.goto(`${site.url}/#/profile`);
  await submit('wrong');
  await page.getByText('Refused with 401').waitFor();
  assert.deepEqual(await page.locator('nav a').allTextContents(), ['Login']);

  await submit('right');
  await page.getByText('Hello, Demo user').waitFor();
  await page.locator('nav a', { hasText: 'Profile' }).waitFor();
  assert.equal(await page.evaluate(() => localStorage.getItem('aurelia_token')), token);
}

/** Goes on from the sign-in: the backend refuses the token, the page gets a new one, and the user logs out. */
export async function signInRenewAndLogOut(page, site) {
  await signInByPassword(page, site);
  const renewed = jwt();
  site.on('POST /auth/refresh', ({ json }) =>
    json.refresh_token === 'refresh-1' ? { token: renewed } : new Reply(401, {}),
  );
  site.on('GET /auth/me', ({ headers }) =>
    headers.authorization === `Bearer ${renewed}` ? { name: 'Renewed user' } : new Reply(401, {}),
  );
  await page.getByRole('button', { name: 'Load again' }).click();
  await page.getByText('Hello, Renewed user').waitFor();
  assert.equal(site.asked('POST /auth/refresh').length, 1);

  await page.getByRole('button', { name: 'Log out' }).click();
  await page.getByLabel('Password').waitFor();
  await page.locator('nav a', { hasText: 'Profile' }).waitFor({ state: 'detached' });
  assert.equal(await page.evaluate(() => localStorage.getItem('aurelia_token')), null);
}

/** Makes the site an OpenID provider that signs anyone in. Gives a function that tells what it was last asked for. */
export async function serveOpenId(site) {
  const { url } = site;
  const asked = () => site.asked('GET /authorize').at(-1).query;
  const { privateKey } = await generateKeyPair('RS256');
  site.on('GET /.well-known/openid-configuration', {
    issuer: url,
    authorization_endpoint: `${url}/authorize`,
    token_endpoint: `${url}/token`,
  });
  site.on('GET /authorize', ({ query }) => {
    const answer = new URLSearchParams({ code: 'code-1', state: query.get('state') });
    return new Reply(302, '', { location: `${query.get('redirect_uri')}?${answer}` });
  });
  site.on('POST /token', async () => ({
    access_token: 'from-the-provider',
    token_type: 'Bearer',
    id_token: await new SignJWT({ iss: url, aud: 'app', sub: 'user-1', nonce: asked().get('nonce') })
      .setProtectedHeader({ alg: 'RS256' })
      .setIssuedAt()
      .setExpirationTime('1h')
      .sign(privateKey),
  }));
  return asked;
}

/** Runs oauth4webapi as the bundler left it: discovery, a PKCE challenge, and the code's exchange. */
export async function signInAtOpenIdProvider(page, site) {
  const asked = await serveOpenId(site);
  await page.goto(`${site.url}/#/login`);
  await page.getByRole('button', { name: 'OpenID' }).click();
  await page.locator('nav a', { hasText: 'Profile' }).waitFor();
  assert.equal(await page.evaluate(() => localStorage.getItem('aurelia_token')), 'from-the-provider');
  const verifier = new URLSearchParams(site.asked('POST /token').at(-1).text).get('code_verifier');
  assert.equal(createHash('sha256').update(verifier).digest('base64url'), asked().get('code_challenge'));
}

/** The login page lists the entries whose failures are instances of the AuthError that the app imports. */
export const shareOneCore =
  (...entries) =>
  async (page, site) => {
    await page.goto(`${site.url}/#/login`);
    assert.equal(await page.getByText('Same AuthError:').textContent(), `Same AuthError: ${entries}`);
  };
