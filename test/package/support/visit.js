// What a user does in each of the apps under ../apps, once it is built.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { launchBrowser } from '../../../scripts/browser.js';
import { jwt } from '../../support/jwt.js';
import { Reply, startSite } from '../../support/site.js';

const TYPES = { '.html': 'text/html; charset=utf-8', '.js': 'text/javascript; charset=utf-8' };

/** Serves the folder, and takes each step on a page whose errors fail the test. */
export async function visit(folder, ...steps) {
  const site = await startSite({
    fallback({ pathname }) {
      const file = path.join(folder, pathname === '/' ? 'index.html' : pathname);
      return fs.existsSync(file)
        ? new Reply(200, fs.readFileSync(file, 'utf8'), { 'content-type': TYPES[path.extname(file)] })
        : new Reply(404);
    },
  });
  const browser = await launchBrowser();
  try {
    for (const step of steps) {
      const page = await browser.newPage();
      page.setDefaultTimeout(60_000);
      await Promise.race([step(page, site), new Promise((_, fail) => page.on('pageerror', fail))]);
    }
  } finally {
    await browser.close();
    site.close();
  }
}

export async function signInByPassword(page, site) {
  const token = jwt();
  site.on('POST /auth/login', ({ json }) => (json.password === 'right' ? { token } : new Reply(401, {})));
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

/** Runs oauth4webapi as the bundler left it: discovery, then a PKCE challenge. */
export async function leaveForOpenIdProvider(page, site) {
  const { url } = site;
  site.on('GET /.well-known/openid-configuration', {
    issuer: url,
    authorization_endpoint: `${url}/authorize`,
    token_endpoint: `${url}/token`,
  });
  site.on('GET /authorize', '<h1>Provider</h1>');
  await page.goto(`${url}/#/login`);
  await page.getByRole('button', { name: 'OpenID' }).click();
  await page.getByRole('heading', { name: 'Provider' }).waitFor();
  assert.match(new URL(page.url()).searchParams.get('code_challenge'), /^[\w-]{43}$/);
}

/** The login page lists the entries whose failures are instances of the AuthError that the app imports. */
export const shareOneCore =
  (...entries) =>
  async (page, site) => {
    await page.goto(`${site.url}/#/login`);
    assert.equal(await page.getByText('Same AuthError:').textContent(), `Same AuthError: ${entries}`);
  };
