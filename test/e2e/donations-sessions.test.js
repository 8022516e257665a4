import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertAccessible, becomes } from './support/checks.js';
import {
  accessToken,
  bannerIs,
  button,
  donate,
  DONOR_NAV,
  events,
  field,
  go,
  login,
  navIs,
  says,
  shows,
  SIGNED_OUT_NAV,
  signedInAs,
} from './support/donations.js';
import { ADMIN, DONOR, useSample } from './support/sample.js';

const count = async (page, event) => (await events(page)).filter((name) => name === event).length;

describe("the donations app's sessions", () => {
  const sample = useSample('donations');

  it('remembers a login in other tabs, and logs them out together', async () => {
    const page = await sample.open('/report');
    await login(page, DONOR);
    const other = await sample.openTab(page.context(), '/report');
    await shows(other, 'The race so far');
    await button(page, 'Log out').click();
    await shows(other, 'Log in');
  });

  it('keeps a login to its tab without "Remember me", through a reload and a renewal', async () => {
    const page = await sample.open('/report');
    await field(page, 'Remember me').uncheck();
    await login(page, DONOR);
    await page.reload();
    await button(page, 'Renew now').click();
    await becomes(() => count(page, 'auth:refresh'), 1);
    await navIs(page, DONOR_NAV);
    await shows(await sample.openTab(page.context(), '/report'), 'Log in');
  });

  it('shows the profile of whoever another tab has logged in as', async () => {
    const page = await sample.open('/profile');
    await login(page, DONOR);
    await says(page, DONOR.email);
    const other = await sample.openTab(page.context(), '/signup');
    await field(other, 'Name').fill('Second User');
    await field(other, 'Email').fill('second@example.test');
    await field(other, 'Password').fill('long enough');
    await button(other, 'Sign up').click();
    await says(page, 'second@example.test');
  });

  it('counts the time left down, lists the events, and renews ahead of expiry', async () => {
    const page = await sample.open();
    await page.clock.install();
    await page.goto(sample.url('/report'));
    await login(page, DONOR);
    assert.deepEqual(await events(page), ['auth:login', 'auth:change']);
    const first = await accessToken(page);
    const timeLeft = () => page.getByRole('timer').innerText();

    await page.clock.fastForward('05:00');
    await becomes(timeLeft, /^[34]:\d\d$/);
    assert.equal(await accessToken(page), first);

    await page.clock.fastForward('04:01');
    await becomes(() => count(page, 'auth:refresh'), 1);
    await becomes(timeLeft, /^(9|10):\d\d$/);
    assert.notEqual(await accessToken(page), first);
  });

  it('renews on a 401 and sends the donation again', async () => {
    const page = await sample.open('/donate');
    await login(page, DONOR);
    await page.route('**/api/donations', (route) => route.fulfill({ status: 401, json: {} }), { times: 1 });
    await donate(page, 'Puffin', '12');
    await says(page, '$12 went to Puffin');
    assert.equal(await count(page, 'auth:refresh'), 1);
  });

  it('keeps the session while renewal cannot reach the server, and recovers by itself', async () => {
    const page = await sample.open('/donate');
    await login(page, DONOR);
    await page.route('**/auth/refresh', (route) => route.abort());
    await page.route('**/api/donations', (route) => route.fulfill({ status: 401, json: {} }));
    await donate(page, 'Puffin', '3');
    await says(page, 'could not be renewed just now');
    await bannerIs(page, /cannot be reached/);

    await page.unrouteAll();
    await becomes(() => count(page, 'auth:refresh'), 1);
    await bannerIs(page, '');
    await button(page, 'Donate').click();
    await says(page, '$3 went to Puffin');
  });

  it('ends the session when a refresh token is used twice, and returns to the page after login, if the user gives up', async () => {
    const page = await sample.open('/donate');
    const { refresh_token } = await login(page, DONOR);
    await button(page, 'Renew now').click();
    await becomes(() => count(page, 'auth:refresh'), 1);
    assert.match((await sample.server.refresh(refresh_token)).body.message, /used before/);

    await donate(page, 'Puffin', '12');
    await button(page, 'Leave without saving').click();
    await shows(page, 'Log in');
    await says(page, 'Your session has ended. Please log in again.');
    assert.equal(await count(page, 'auth:expired'), 1);
    await login(page, DONOR);
    await shows(page, 'Make a donation');
  });

  it('keeps a half-typed donation when the session ends at the server, and makes it once the donor is back', async () => {
    const page = await sample.open('/donate');
    await login(page, DONOR);
    await field(page, 'Amount in dollars').fill('41');
    await button(page, 'End session').click();
    await page.getByText('The next request finds out.').waitFor();
    const statuses = [];
    page.on('response', (response) => response.url().endsWith('/api/donations') && statuses.push(response.status()));
    await page.getByRole('radio', { name: 'Puffin' }).check();
    await button(page, 'Donate').click();

    await page.getByRole('dialog', { name: 'Your session has ended' }).waitFor();
    assert.equal(await field(page, 'Email').inputValue(), DONOR.email);
    await assertAccessible(page);
    await field(page, 'Password').fill(DONOR.password);
    await button(page, 'Log in').click();
    await says(page, '$41 went to Puffin');
    assert.deepEqual(statuses, [401, 201]);
    await bannerIs(page, '');
  });

  it('revokes both tokens at logout, and leaves nothing stored', async () => {
    const page = await sample.open('/admin');
    const { access_token: token, refresh_token } = await login(page, ADMIN);
    await Promise.all([page.waitForResponse('**/auth/logout'), button(page, 'Log out').click()]);
    await shows(page, 'Back your bird');
    await navIs(page, SIGNED_OUT_NAV);
    assert.equal((await sample.server.call('GET /auth/me', { token })).status, 401);
    assert.equal((await sample.server.refresh(refresh_token)).status, 401);
    assert.deepEqual(await page.evaluate(() => [...Object.keys(localStorage), ...Object.keys(sessionStorage)]), []);
  });
});

describe('the donations app with tokens that really run out', () => {
  const sample = useSample('donations', { ACCESS_TOKEN_SECONDS: '6' });

  it('stays signed in, in two tabs, after the first token has expired', async () => {
    const page = await sample.open('/donate');
    const { access_token: token } = await login(page, DONOR);
    const other = await sample.openTab(page.context(), '/donate');
    await becomes(async () => (await sample.server.call('GET /auth/me', { token })).status, 401);
    await donate(page, 'Puffin', '8');
    await says(page, '$8 went to Puffin');
    await go(other, 'Report');
    await shows(other, '$8 from 1 donation');
    await signedInAs(other, 'Demo Donor');
  });
});
