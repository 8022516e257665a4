// The samples' main paths. Elements are found by role and label, written as XPath, which every driver has.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildSample } from '../../scripts/builds.js';
import { DONOR, startServer } from '../sample/support/server.js';
import { until } from '../support/waiting.js';

const heading = (name) => `//h1[normalize-space()="${name}"]`;
const link = (name) => `//nav//a[normalize-space()="${name}"]`;
const button = (name) => `//button[contains(normalize-space(), "${name}") or @aria-label="${name}"]`;
const text = (words) => `//*[contains(text(), "${words}")]`;
const label = (name) => `label[normalize-space()="${name}"]`;
const field = (name) => `//input[@id=//${label(name)}/@for or ancestor::${label(name)}]`;

async function openSample(t, app, openBrowser) {
  await buildSample(app);
  const page = await openBrowser(t);
  const server = await startServer({ ACCESS_TOKEN_SECONDS: '600' });
  t.after(() => server.stop());
  return { page, server, url: (route) => server.origins[app] + route };
}

async function testDonations(t, openBrowser) {
  const { page, server, url } = await openSample(t, 'donations', openBrowser);
  const record = async () => JSON.parse(await page.run(() => localStorage.getItem('aurelia_token_session')));
  const REPORT = heading('The race so far');

  await t.test('a gated page leads to the login, and the login back to it', async () => {
    await page.goto(url('/report'));
    await page.type(field('Email'), DONOR.email);
    await page.type(field('Password'), DONOR.password);
    await page.pressEnter(field('Password'));
    await page.waitFor(REPORT);
    await page.waitFor(text(DONOR.displayName));
  });

  await t.test('a renewal brings a token that the API takes, also after a reload', async () => {
    const first = await record();
    await page.click(button('Renew now'));
    await page.waitFor(text('auth:refresh'));
    assert.notEqual((await record()).refreshToken, first.refreshToken);
    await page.goto(url('/profile'));
    await page.waitFor(text(DONOR.email));
  });

  await t.test('a logout leaves the gated page, and ends the refresh token', async () => {
    const { refreshToken } = await record();
    await page.click(button('Log out'));
    await page.waitFor(link('Log in'));
    assert.equal(await record(), null);
    await until(() => page.run(() => performance.getEntriesByName(`${location.origin}/auth/logout`).length));
    assert.equal((await server.refresh(refreshToken)).status, 401);
  });

  await t.test('a popup signs in, and closes', async () => {
    await page.goto(url('/report'));
    await page.answerPopup(button('Local ID'), button('Demo User One'));
    await page.waitFor(REPORT);
    await page.waitFor(text('Demo User One'));
  });
}

async function testWatchlist(t, openBrowser) {
  const { page, url } = await openSample(t, 'watchlist', openBrowser);
  const WATCHLIST = heading('My watchlist');
  const SIGN_IN = heading('Sign in to see your watchlist');

  await t.test('a redirect signs in, and comes back to the gated page', async () => {
    await page.goto(url('/watchlist'));
    await page.waitFor(SIGN_IN);
    await page.click(button('Continue with Local ID'));
    await page.click(button('Demo User One'));
    await page.waitFor(WATCHLIST);
    assert.equal(await page.run(() => location.href), url('/watchlist'));
  });

  await t.test('the session is back after a reload', async () => {
    await page.run(() => document.body.setAttribute('data-before-reload', ''));
    await page.reload();
    await page.waitFor(`//body[not(@data-before-reload)]${WATCHLIST}`);
    await page.waitFor(text('Demo User One'));
  });

  await t.test("a logout passes the provider's page, and the gated page is shut", async () => {
    await page.click(button('Sign out'));
    await page.waitFor(heading('Sign out of Local ID?'));
    await page.click(button('Sign out'));
    await page.waitFor(button('Sign in'));
    await page.goto(url('/watchlist'));
    await page.waitFor(SIGN_IN);
  });
}

/** Runs both samples in the browser that `openBrowser(t)` gives. */
export function testSamples(browserName, openBrowser) {
  test(`the donations sample, in ${browserName}`, (t) => testDonations(t, openBrowser));
  test(`the watchlist sample, in ${browserName}`, (t) => testWatchlist(t, openBrowser));
}
