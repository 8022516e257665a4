import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { becomes } from './support/checks.js';
import {
  bannerIs,
  button,
  donate,
  DONOR_NAV,
  field,
  go,
  login,
  navIs,
  says,
  shows,
  SIGNED_OUT_NAV,
  signedInAs,
  submitLogin,
  totalIs,
} from './support/donations.js';
import { ADMIN, DONOR, useSample } from './support/sample.js';

describe("the donations app's pages", () => {
  const sample = useSample('donations');

  async function openAs(account, route) {
    const page = await sample.open(route);
    await login(page, account);
    return page;
  }

  it('shows anyone the candidates, and after login the gated page that was wanted, with its query', async () => {
    const page = await sample.open();
    await navIs(page, SIGNED_OUT_NAV);
    await page.getByRole('link', { name: 'Donate to Puffin' }).click();
    await shows(page, 'Log in');
    await button(page, 'Demo Donor').click();
    await button(page, 'Log in').click();
    await shows(page, 'Make a donation');
    assert.equal(page.url(), sample.url('/donate?to=3'));
    assert.ok(await page.getByRole('radio', { name: 'Puffin' }).isChecked());
    await navIs(page, DONOR_NAV);
  });

  it('signs up, after marking each wrong field', async () => {
    const page = await sample.open('/signup');
    await field(page, 'Name').fill('<b>Zoë</b> ${1 + 1}');
    await field(page, 'Email').fill('nope');
    await button(page, 'Sign up').click();
    await says(page, 'Use a password of at least 8 characters.');
    await says(page, 'Enter an email such as');
    assert.equal(await page.evaluate(() => document.activeElement.name), 'email');

    await field(page, 'Email').fill(DONOR.email);
    await field(page, 'Password').fill('long enough');
    await button(page, 'Sign up').click();
    await says(page, 'An account with this email exists already.');

    await field(page, 'Email').fill('new@example.test');
    await button(page, 'Sign up').click();
    await shows(page, 'Back your bird');
    await signedInAs(page, '<b>Zoë</b> ${1 + 1}');
  });

  it('shows failed logins until a login works', async () => {
    const page = await sample.open('/login');
    await submitLogin(page, { ...DONOR, password: 'wrong' });
    await bannerIs(page, 'Wrong email or password.');

    await page.route('**/auth/login', (route) => route.abort(), { times: 1 });
    await submitLogin(page, DONOR);
    await bannerIs(page, /cannot be reached/);
    await login(page, DONOR);
    await bannerIs(page, '');
  });

  it('keeps the running total and the report current, from the second API', async () => {
    const page = await openAs(DONOR, '/report');
    await shows(page, 'No donations yet');
    await totalIs(page, '$0 raised');
    await go(page, 'Donate');
    await button(page, 'Donate').click();
    await says(page, 'Choose a candidate.');
    await donate(page, 'Puffin', '1,5');
    await says(page, 'Enter an amount from $1 to $10,000.');
    await donate(page, 'Puffin', '19.99');
    await totalIs(page, '$19.99 raised');
    await donate(page, 'Barn Owl', '$1,200');
    await totalIs(page, '$1,219.99 raised');

    const [request] = await Promise.all([
      page.waitForRequest(`${sample.server.origins.reports}/report`),
      go(page, 'Report'),
    ]);
    assert.match(request.headers().authorization, /^Bearer ey/);
    await shows(page, '$1,219.99 from 2 donations');
    assert.deepEqual(await page.locator('.standings strong').allInnerTexts(), ['$1,200', '$19.99', '$0', '$0']);
  });

  it('shows that a form is pending, and sends it once', async () => {
    const page = await openAs(DONOR, '/donate');
    const held = [];
    await page.route('**/api/donations', (route) => {
      held.push(route);
    });
    await donate(page, 'Puffin', '5');
    await page.locator('button.pending[aria-disabled="true"]').waitFor();
    await field(page, 'Amount in dollars').press('Enter');
    await becomes(() => held.length, 1);
    await held[0].fulfill({ status: 500, body: 'down' });
    await says(page, 'Something went wrong.');
    assert.equal(held.length, 1);
  });

  it('shows that a page is loading, then that it failed, and tries again', async () => {
    const page = await sample.open('/login');
    const held = [];
    await page.route('**/api/candidates', (route) => {
      held.push(route);
    });
    await go(page, 'Candidates');
    await says(page, 'Loading');
    await becomes(() => held.length, 1);
    await held[0].abort();
    await says(page, 'The server cannot be reached.');
    await page.unrouteAll();
    await button(page, 'Try again').click();
    await shows(page, 'Kingfisher');
  });

  it('keeps a donor out of the admin page', async () => {
    const page = await openAs(DONOR, '/admin');
    await shows(page, 'Admins only');
    await navIs(page, DONOR_NAV);
  });

  it('lets an admin add a candidate, whose text stays text', async () => {
    const page = await openAs(ADMIN, '/admin');
    await navIs(page, ['Candidates', 'Donate', 'Report', 'Admin', 'Profile']);
    await field(page, 'Name').fill('<img src=x> Wren');
    await field(page, 'Slogan').fill('Small & loud');
    await button(page, 'Add candidate').click();
    await page.getByRole('link', { name: 'See all candidates' }).click();
    await shows(page, '<img src=x> Wren');
  });

  it('changes the name, in the claims too', async () => {
    const page = await openAs(await sample.server.signup(), '/profile');
    await field(page, 'Name').fill('New Name');
    await button(page, 'Save').click();
    await says(page, 'Your changes have been saved.');
    await signedInAs(page, 'New Name');
  });
});
