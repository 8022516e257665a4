// What the README and docs/aurelia2.md say of the apps that they print.
import assert from 'node:assert/strict';
import { Reply } from '../../support/site.js';

function serveUser(site, more = {}) {
  const token = crypto.randomUUID();
  const gated = (body) => (request) => (request.headers.authorization === `Bearer ${token}` ? body : new Reply(401));
  site.on('POST /auth/login', ({ json }) =>
    json.password === 'secret' ? { access_token: token } : new Reply(401, {}),
  );
  site.on('GET /auth/me', gated({ id: 1, name: 'Ada', ...more }));
  site.on('GET /api/summary', gated('Sales are up'));
}

async function logIn(page, password = 'secret') {
  await page.getByLabel('Email').fill('ada@example.com');
  await page.getByLabel('Password', { exact: true }).fill(password);
  await page.getByRole('button', { name: 'Log in' }).click();
}

const heading = (page, name) => page.getByRole('heading', { name, exact: true });
const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();
const navOf = (page) => page.locator('nav a').allTextContents();

export async function visitQuickStart(page, site) {
  await page.goto(site.url);
  await heading(page, 'Home').waitFor();
  await follow(page, 'Orders');
  await logIn(page, 'wrong');
  await page.getByRole('alert').getByText('Those details are wrong.').waitFor();
  const display = await page.locator('auth-form').evaluate((form) => getComputedStyle(form).display);
  assert.notEqual(display, 'inline', "the form's stylesheet should apply");
  await logIn(page);
  await heading(page, 'Orders').waitFor();
  await page.reload();
  await heading(page, 'Orders').waitFor();
  await page.getByRole('button', { name: 'Log out Ada' }).click();
  await heading(page, 'Home').waitFor();
}

export async function visitQuickStartOnServer(page, site) {
  serveUser(site);
  await visitQuickStart(page, site);
  assert.deepEqual(site.asked('POST /auth/login').at(-1).json, { email: 'ada@example.com', password: 'secret' });
}

export const SHOP_VISITS = {
  async 'follows a link in a routed page through the login, and back'(page, site) {
    serveUser(site);
    await page.goto(site.url);
    await follow(page, 'Your orders');
    await page.getByLabel('Email').waitFor();
    assert.deepEqual(await navOf(page), ['Home', 'Log in']);

    await logIn(page);
    await heading(page, 'Orders').waitFor();
    assert.deepEqual(await navOf(page), ['Home', 'Shop']);
    await follow(page, 'Back');
    await heading(page, 'Home').waitFor();
  },

  async "comes back to a deep link to a gated parent's child"(page, site) {
    serveUser(site);
    await page.goto(`${site.url}/shop/orders?tab=2`);
    await logIn(page);
    await heading(page, 'Orders').waitFor();
    await page.waitForURL(`${site.url}/shop/orders?tab=2`);
  },

  async 'keeps a user from the lazy page whose rule they do not pass'(page, site) {
    serveUser(site);
    await page.goto(`${site.url}/shop`);
    await logIn(page);
    await heading(page, 'Orders').waitFor();
    await page.goto(`${site.url}/admin`);
    await heading(page, 'Home').waitFor();
    assert.deepEqual(site.asked('GET /api/summary'), []);
  },

  async "fetches a lazy page's code at the first visit, and gives its request the token"(page, site) {
    const lazyRequests = () => site.requests.filter(({ pathname }) => pathname.includes('admin-page'));
    serveUser(site, { roles: ['admin'] });
    await page.goto(`${site.url}/shop`);
    await logIn(page);
    await heading(page, 'Orders').waitFor();
    assert.equal(lazyRequests().length, 0);
    await follow(page, 'Admin');
    await page.getByText('Sales are up').waitFor();
    assert.equal(lazyRequests().length, 1);
  },

  async 'comes back to a deep link to the lazy page'(page, site) {
    serveUser(site, { roles: ['admin'] });
    await page.goto(`${site.url}/admin`);
    await logIn(page);
    await page.getByText('Sales are up').waitFor();
  },
};
