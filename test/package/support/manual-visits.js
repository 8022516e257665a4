// What the README and docs/aurelia2.md say of the apps that they print.
import assert from 'node:assert/strict';
import { jwt } from '../../support/jwt.js';
import { Reply } from '../../support/site.js';

function serveUser(site, claims = {}) {
  const token = jwt({ name: 'Demo user', ...claims });
  const gated = (body) => (request) => (request.headers.authorization === `Bearer ${token}` ? body : new Reply(401));
  site.on('POST /auth/login', ({ json }) => (json.password === 'right' ? { token } : new Reply(401, {})));
  site.on('GET /api/orders', gated(['Two lamps']));
  site.on('GET /reports/summary', gated('Sales are up'));
}

async function logIn(page, password = 'right') {
  await page.getByLabel('Email').fill('demo@example.com');
  await page.getByLabel('Password', { exact: true }).fill(password);
  await page.getByRole('button', { name: 'Log in' }).click();
}

const heading = (page, name) => page.getByRole('heading', { name, exact: true });
const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();
const navOf = (page) => page.locator('nav a').allTextContents();

export async function visitQuickStart(page, site) {
  serveUser(site);
  await page.goto(`${site.url}/#/orders`);
  await logIn(page, 'wrong');
  await page.getByRole('alert').getByText('Those details are wrong.').waitFor();
  const display = await page.locator('auth-form').evaluate((form) => getComputedStyle(form).display);
  assert.notEqual(display, 'inline', "the form's stylesheet should apply");
  await logIn(page);
  await page.getByText('Two lamps').waitFor();
  assert.deepEqual(site.asked('POST /auth/login').at(-1).json, { email: 'demo@example.com', password: 'right' });
}

export const SHOP_VISITS = {
  async 'follows a link in a routed page through the login, and logs out'(page, site) {
    serveUser(site);
    await page.goto(site.url);
    await follow(page, 'Your orders');
    await logIn(page, 'wrong');
    await page.getByText('Wrong email or password.').waitFor();
    assert.deepEqual(await navOf(page), ['Home', 'Log in']);

    await logIn(page);
    await page.getByText('Two lamps').waitFor();
    await page.getByText('Signed in as Demo user').waitFor();
    assert.deepEqual(await navOf(page), ['Home', 'Orders', 'Account']);

    await page.getByRole('button', { name: 'Log out' }).click();
    await heading(page, 'Home').waitFor();
    assert.deepEqual(await navOf(page), ['Home', 'Log in']);
    await follow(page, 'Log in');
    await page.getByLabel('Password').waitFor();
    await follow(page, 'Home');
    await heading(page, 'Home').waitFor();
  },

  async "comes back to a deep link to a gated parent's child, whose links work"(page, site) {
    serveUser(site, { beta: true });
    await page.goto(`${site.url}/account/beta?tab=2`);
    await logIn(page);
    await heading(page, 'Beta features').waitFor();
    await page.waitForURL(`${site.url}/account/beta?tab=2`);
    await follow(page, 'Your orders');
    await page.getByText('Two lamps').waitFor();
    await follow(page, 'Account');
    await heading(page, 'Profile').waitFor();
    await follow(page, 'Try the beta');
    await heading(page, 'Beta features').waitFor();
  },

  async 'keeps a user from the child and the lazy page whose rules they do not pass'(page, site) {
    serveUser(site);
    await page.goto(`${site.url}/account/profile`);
    await logIn(page);
    await heading(page, 'Profile').waitFor();
    for (const address of ['/account/beta', '/admin']) {
      await page.goto(site.url + address);
      await heading(page, 'Home').waitFor();
    }
    assert.deepEqual(site.asked('GET /reports/summary'), []);
  },

  async "fetches a lazy page's code at the first visit, and gives a second client the token"(page, site) {
    const lazyRequests = () => site.requests.filter(({ pathname }) => pathname.includes('admin-page'));
    serveUser(site, { roles: ['admin'] });
    await page.goto(`${site.url}/orders`);
    await logIn(page);
    await page.getByText('Two lamps').waitFor();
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
