import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertAccessible, becomes } from './support/checks.js';
import { DESKTOP, PHONE } from './support/sample.js';
import { add, button, choose, films, focused, link, shows, signIn, useWatchlist } from './support/watchlist.js';

const nav = (page) => page.locator('nav a').allTextContents();
const field = (page) => page.getByRole('searchbox');

async function tabTo(page, text) {
  for (let presses = 0; presses < 12; presses += 1) {
    await page.keyboard.press('Tab');
    if ((await focused(page)).startsWith(text)) return;
  }
  assert.fail(`Tab does not reach "${text}".`);
}

describe('The watchlist sample', () => {
  const sample = useWatchlist();

  it('lets anyone browse and search, whatever the accents, and keeps a search as text', async () => {
    const page = await sample.open();
    await becomes(async () => (await films(page)).length, 24);
    assert.deepEqual(await nav(page), ['Films']);
    await field(page).pressSequentially('agnes cleo');
    await becomes(() => films(page), ['Cléo from 5 to 7']);
    await becomes(() => page.url(), sample.url('/?q=agnes+cleo'));

    const markup = '<b>a&b</b> #1 100%';
    await field(page).fill(markup);
    await becomes(() => new URL(page.url()).searchParams.get('q'), markup);
    await page.reload();
    await becomes(() => page.locator('.count').textContent(), `No films for “${markup}”`);
    await link(page, 'Films').click();
    await becomes(() => field(page).inputValue(), '');
  });

  it('signs in at "Add", comes back to the search, and adds the film', async () => {
    const page = await sample.open();
    await field(page).fill('hitchcock');
    await button(page, 'Add Vertigo').click();
    await choose(page, 'Demo User One');
    await button(page, 'Remove Vertigo').waitFor();
    assert.equal(page.url(), sample.url('/?q=hitchcock'));
    assert.equal(await field(page).inputValue(), 'hitchcock');
    assert.deepEqual(await films(page), ['Rear Window', 'Vertigo']);
    assert.deepEqual(await nav(page), ['Films', 'My watchlist']);

    await add(page, 'Rear Window');
    await link(page, 'My watchlist').click();
    await shows(page, 'My watchlist');
    assert.deepEqual(await films(page), ['Vertigo', 'Rear Window']);
    await button(page, 'Remove Vertigo').click();
    await becomes(() => films(page), ['Rear Window']);
  });

  it('gates the watchlist, and opens it after the sign-in', async () => {
    const page = await sample.open('/watchlist');
    await shows(page, 'Sign in to see your watchlist');
    await button(page, 'Continue with Local ID').click();
    await choose(page, 'Demo User One');
    await shows(page, 'My watchlist');
    assert.equal(page.url(), sample.url('/watchlist'));
  });

  it('stores no token, yet is still signed in after a reload', async () => {
    const page = await sample.open();
    const issued = [];
    let signIns = 0;
    await page.route(`${sample.server.origins.identity}/token`, async (route) => {
      const response = await route.fetch();
      const { access_token, refresh_token, id_token } = await response.json();
      issued.push(access_token, refresh_token);
      // An API's token comes with no ID token.
      if (route.request().postData().includes('authorization_code')) {
        issued.push(id_token);
        signIns += 1;
      }
      await route.fulfill({ response });
    });
    await signIn(page);
    await add(page, 'Alien');
    await link(page, 'My watchlist').click();
    // With the chart, the last of the tokens has come.
    const chart = page.getByText('Most wanted, by everyone');
    await chart.waitFor();
    await page.reload({ waitUntil: 'commit' });
    await becomes(() => signIns, 2);
    await chart.waitFor();
    assert.deepEqual(await films(page), ['Alien']);
    const stored = await page.evaluate(() =>
      JSON.stringify([{ ...localStorage }, { ...sessionStorage }, document.cookie]),
    );
    assert.deepEqual(
      issued.filter((token) => !token || stored.includes(token)),
      [],
    );
  });

  it('says so when the sign-in is cancelled, and adds nothing at a later one', async () => {
    const page = await sample.open('/?q=alien');
    await button(page, 'Add Alien').click();
    await button(page, 'Cancel').click();
    await page.getByText('The sign-in was cancelled.').waitFor();
    assert.equal(page.url(), sample.url('/?q=alien'));
    await signIn(page);
    await link(page, 'My watchlist').click();
    await page.getByText('Nothing here yet.').waitFor();
  });

  it('says so when the provider cannot be reached', async () => {
    const page = await sample.open();
    await page.route(`${sample.server.origins.identity}/**`, (route) => route.abort());
    await button(page, 'Sign in').click();
    await becomes(() => page.locator('main [role=alert]').innerText(), /Local ID cannot be reached/);
  });

  it('signs out of every tab, and shows the next user a list of their own', async () => {
    const page = await sample.open();
    await signIn(page);
    await add(page, 'Alien');
    const other = await page.context().newPage();
    await other.goto(sample.url('/watchlist'), { waitUntil: 'commit' });
    await shows(other, 'My watchlist');

    await button(page, 'Sign out').click();
    await shows(other, 'Sign in to see your watchlist');
    await shows(page, 'Sign out of Local ID?');
    await button(page, 'Sign out').click();
    await signIn(page, 'Demo User Two');
    await link(page, 'My watchlist').click();
    await page.getByText('Nothing here yet.').waitFor();
    await page.getByText('Demo User Two').waitFor();
  });

  it('works by keyboard alone', async () => {
    const page = await sample.open('/?q=alien');
    await shows(page, 'What will you watch next?');
    await tabTo(page, 'Add Alien');
    await page.keyboard.press('Enter');
    await shows(page, 'Choose an account');
    await tabTo(page, 'Demo User One');
    await page.keyboard.press('Enter');
    await button(page, 'Remove Alien').waitFor();
    await tabTo(page, 'My watchlist');
    await page.keyboard.press('Enter');
    await becomes(() => page.evaluate(() => document.activeElement.tagName), 'H1');
    await tabTo(page, 'Remove Alien');
    await page.keyboard.press('Space');
    await page.getByText('Nothing here yet.').waitFor();
    assert.equal(await focused(page), 'My watchlist');
  });

  for (const viewport of [DESKTOP, PHONE]) {
    it(`passes axe-core on every page at ${viewport.width} px`, async () => {
      const page = await sample.open('/', { viewport });
      for (const [route, heading] of [
        ['/', 'What will you watch next?'],
        ['/nowhere', 'There is no such page'],
        ['/watchlist', 'Sign in to see'],
      ]) {
        await page.goto(sample.url(route));
        await shows(page, heading);
        await assertAccessible(page);
      }
      await signIn(page);
      await page.getByText('Nothing here yet.').waitFor();
      await assertAccessible(page);
      await link(page, 'Films').click();
      await add(page, 'Alien');
      await assertAccessible(page);
      await link(page, 'My watchlist').click();
      await page.getByText('Most wanted, by everyone').waitFor();
      await assertAccessible(page);
    });
  }
});

describe('The watchlist sample, with short-lived tokens', () => {
  const sample = useWatchlist({ ACCESS_TOKEN_SECONDS: '4' });

  it('renews in the background, and returns to the watchlist after the provider ends the session', async () => {
    const page = await sample.open('/watchlist');
    await signIn(page);
    const tokenUrl = `${sample.server.origins.identity}/token`;
    const renewal = await page.waitForResponse(
      // One with a resource fetches an API's token, and is no renewal.
      (response) =>
        response.url() === tokenUrl && /^(?!.*resource=).*grant_type=refresh_token/.test(response.request().postData()),
    );
    assert.equal(renewal.status(), 200);

    await page.route(tokenUrl, (route) =>
      route.fulfill({ status: 400, json: { error: 'invalid_grant' }, headers: { 'access-control-allow-origin': '*' } }),
    );
    await shows(page, 'Sign in to see your watchlist');
    await page.getByText('Your session has ended.').waitFor();
    await page.unroute(tokenUrl);
    await button(page, 'Continue with Local ID').click();
    await choose(page, 'Demo User One');
    await shows(page, 'My watchlist');
  });
});
