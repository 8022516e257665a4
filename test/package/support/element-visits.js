// What a user does in the apps that are made of the elements: ../apps/aurelia1-elements and ../apps/aurelia2-elements.
import assert from 'node:assert/strict';
import { jwt } from '../../support/jwt.js';
import { Reply } from '../../support/site.js';
import { serveOpenId } from './visit.js';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const navShows = (page, title) => page.locator('nav a', { hasText: title }).waitFor();

/** The app's client has the site's other name for its base URL, so the token goes to another origin than the page's. */
async function open(page, site, backend, route) {
  const apiUrl = site.url.replace('localhost', '127.0.0.1');
  await page.addInitScript((settings) => Object.assign(window, settings), { backend, apiUrl });
  await page.goto(`${site.url}/#/${route}`);
}

async function logIn(page) {
  await page.getByLabel('Email').fill('demo@example.com');
  await page.getByLabel('Password', { exact: true }).fill('right');
  await button(page, 'Log in').click();
}

function serveLogin(site) {
  site.on('POST /auth/login', () => ({ token: jwt(), refresh_token: 'refresh-1' }));
  site.on('GET /auth/me', { sub: 'user-1', name: 'Demo user', roles: ['admin'] });
}

export const ELEMENT_VISITS = {
  async 'logs in by the form, comes back to the gated page, and shows the name and role from the profile'(page, site) {
    serveLogin(site);
    await open(page, site, 'own', 'notes');
    await page.locator('auth-form .auth-footer', { hasText: 'Terms apply.' }).waitFor();
    await button(page, 'Create an account').waitFor();
    assert.deepEqual(await page.locator('nav a').allTextContents(), ['Login']);
    assert.equal(await page.getByText('You are an admin.').count(), 0);

    await logIn(page);
    await page.getByLabel('Note').waitFor();
    await page.getByText('Hello, Demo user').waitFor();
    await page.getByText('You are an admin.').waitFor();
    await navShows(page, 'Notes');
  },

  async 'renews after a 401, and sends an upload again'(page, site) {
    const renewed = jwt();
    serveLogin(site);
    site.on('POST /auth/refresh', { token: renewed });
    site.on('POST /notes', ({ headers }) => new Reply(headers.authorization === `Bearer ${renewed}` ? 201 : 401, {}));
    await open(page, site, 'own', 'notes');
    await logIn(page);
    await page.getByLabel('Note').fill('Buy seed');
    await button(page, 'Save the note').click();
    await page.getByText('Saved with 201').waitFor();

    assert.equal(site.asked('POST /auth/refresh').length, 1);
    const { headers, text } = site.asked('POST /notes')[1];
    assert.equal((await new Response(text, { headers }).formData()).get('note'), 'Buy seed');
  },

  async 'draws a QR code on the account page'(page, site) {
    serveLogin(site);
    site.on('GET /auth/two-factor', { on: false });
    site.on('POST /auth/two-factor/setup', { secret: 'JBSWY3DPEHPK3PXP' });
    await open(page, site, 'own', 'account');
    await logIn(page);
    await page.getByRole('button', { name: 'Set up' }).click();
    await page.getByRole('img', { name: 'QR code' }).waitFor();
  },

  async 'signs in at an OpenID provider, and comes back to the gated page'(page, site) {
    await serveOpenId(site);
    await open(page, site, 'openId', 'notes');
    await button(page, 'Continue with Corp').click();
    await page.getByLabel('Note').waitFor();
    assert.equal(await page.evaluate(() => localStorage.getItem('aurelia_token')), 'from-the-provider');
  },

  async "logs in as a backend's preset says"(page, site) {
    site.on('POST /authentication', { accessToken: jwt({ sub: '7' }) });
    site.on('GET /users/7', { id: 7 });
    await open(page, site, 'feathers', 'notes');
    await logIn(page);
    await page.getByLabel('Note').waitFor();
    assert.equal(site.asked('POST /authentication')[0].json.strategy, 'local');
  },

  async 'logs in on the demo backend, and stays so over a reload'(page, site) {
    await open(page, site, 'demo', 'notes');
    await logIn(page);
    await page.getByLabel('Note').waitFor();
    await page.reload();
    await page.getByLabel('Note').waitFor();
    await page.getByText('Hello, Demo user').waitFor();
    assert.deepEqual(site.asked('POST /auth/login'), []);
  },
};
