import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { decodeJwt } from 'jose';
import { assertAccessible, becomes } from './support/checks.js';
import { DESKTOP, PHONE } from './support/sample.js';
import { add, button, choose, films, focused, link, shows, signIn, useWatchlist } from './support/watchlist.js';

const chart = async (page) => (await page.locator('film-chart li').allTextContents()).map((text) => text.trim());
const notice = (page) => page.locator('main [role=alert]').innerText();
const dialog = (page) => page.getByRole('alertdialog', { name: 'Are you still there?' });

/** Moves the date of every open tab on, and wakes them as a device does after sleep. */
async function stayAway(page, seconds) {
  const inAll = (action) =>
    Promise.all(
      page
        .context()
        .pages()
        .map((tab) => tab.evaluate(action, seconds * 1000)),
    );
  await inAll((ms) => {
    const { now } = Date;
    Date.now = () => now() + ms;
  });
  await inAll(() => dispatchEvent(new Event('focus')));
}

describe("The watchlist sample's APIs and idle logout", () => {
  const sample = useWatchlist({ IDLE_SECONDS: '300' });

  it('keeps the list on the server, and gives each API a bound token of its own', async () => {
    const page = await sample.open();
    const sent = new Map();
    page.on('request', (request) => {
      if (request.headers().dpop) sent.set(`${request.method()} ${request.url()}`, request.headers());
    });
    await signIn(page);
    await add(page, 'Alien');
    await link(page, 'My watchlist').click();
    await becomes(() => chart(page), ['Alien on 1 list']);

    const toList = sent.get(`GET ${sample.url('/api/list')}`);
    const toChart = sent.get(`GET ${sample.server.origins.reports}/chart`);
    const [list, second] = [toList, toChart].map(({ authorization }) => decodeJwt(authorization.replace(/^DPoP /, '')));
    assert.deepEqual([list.aud, second.aud], ['urn:sample:watchlist', 'urn:sample:chart']);
    assert.equal(list.cnf.jkt, second.cnf.jkt);
    const { authorization, dpop } = toList;
    for (const headers of [{ authorization }, { authorization, dpop }])
      assert.equal((await sample.server.call('GET /api/list', { site: 'watchlist', headers })).status, 401);

    const otherBrowser = await sample.open('/watchlist');
    await signIn(otherBrowser);
    await becomes(() => films(otherBrowser), ['Alien']);
  });

  it('shows a change in another tab', async () => {
    const page = await sample.open();
    await signIn(page);
    const other = await page.context().newPage();
    await other.goto(sample.url('/watchlist'), { waitUntil: 'commit' });
    await other.getByText('Nothing here yet.').waitFor();
    await add(page, 'Vertigo');
    await becomes(() => films(other), ['Vertigo']);
    await becomes(() => chart(other), ['Vertigo on 1 list']);
  });

  it('moves a list that 0.1.0 kept in the browser to the server, and keeps it until that has worked', async () => {
    const page = await sample.open('/watchlist');
    const kept = {
      'watchlist:demo-one': '["Vertigo (1958)","Amélie (2001)"]',
      'watchlist:demo-two': '["Alien (1979)"]',
    };
    const stillKept = () =>
      page.evaluate(() =>
        Object.keys(localStorage)
          .filter((key) => /^watchlist:/.test(key))
          .sort(),
      );
    await page.evaluate((items) => void Object.assign(localStorage, items), kept);
    await page.route('**/api/list', (route) => route.fulfill({ status: 503 }));
    await signIn(page);
    await becomes(() => notice(page), /Your watchlist could not be loaded/);
    await assertAccessible(page);
    assert.deepEqual(await stillKept(), Object.keys(kept));

    await page.unroute('**/api/list');
    await button(page, 'Try again').click();
    await becomes(() => films(page), ['Vertigo', 'Amélie']);
    assert.deepEqual(await stillKept(), ['watchlist:demo-two']);
  });

  it('restores a sign-in that 0.1.0 made, which asked for no API and no refresh token', async () => {
    const page = await sample.open('/');
    const { identity, watchlist } = sample.server.origins;
    const asked = new URLSearchParams({
      client_id: 'watchlist',
      redirect_uri: `${watchlist}/`,
      response_type: 'code',
      scope: 'openid profile email',
      code_challenge: 'c'.repeat(43),
      code_challenge_method: 'S256',
    });
    await page.goto(`${identity}/auth?${asked}`);
    await choose(page, 'Demo User One');
    await shows(page, 'What will you watch next?');
    await page.evaluate(() => {
      Object.assign(localStorage, { aurelia_token_provider: 'localId', 'watchlist:demo-one': '["Alien (1979)"]' });
    });
    await page.goto(sample.url('/watchlist'), { waitUntil: 'commit' });
    await shows(page, 'My watchlist');
    await becomes(() => films(page), ['Alien']);
  });

  it('says which change failed, makes it at a second try, and does without the chart', async () => {
    const page = await sample.open('/watchlist');
    await page.route('**/chart', (route) => route.abort());
    await signIn(page);
    await page.getByText('The chart could not be loaded.').waitFor();
    await link(page, 'Films').click();
    await page.route('**/api/list', (route) => route.abort(), { times: 1 });
    await button(page, 'Add Alien').click();
    await becomes(() => notice(page), /Alien was not added/);
    await button(page, 'Try again').click();
    await button(page, 'Remove Alien').waitFor();
    assert.equal(await notice(page), '');
  });

  for (const viewport of [DESKTOP, PHONE]) {
    it(`warns in a dialog that passes axe-core and works by keyboard, at ${viewport.width} px`, async () => {
      const page = await sample.open('/?q=alien', { viewport });
      await signIn(page);
      await add(page, 'Alien');
      for (const key of ['Enter', 'Escape']) {
        await stayAway(page, 240);
        await dialog(page).waitFor();
        assert.match(await dialog(page).getByRole('timer').innerText(), / in \d\d s\.$/);
        assert.equal(await focused(page), 'Stay signed in');
        if (key === 'Enter') await assertAccessible(page);
        const before = await page.evaluate(() => localStorage.aurelia_token_active);
        await page.keyboard.press(key);
        await dialog(page).waitFor({ state: 'hidden' });
        await becomes(() => page.evaluate((time) => localStorage.aurelia_token_active > time, before), true);
        assert.equal(await focused(page), 'Remove Alien');
      }
    });
  }

  it('warns in every tab, signs them out, says why, and returns to the page at the next sign-in', async () => {
    const page = await sample.open('/watchlist');
    await signIn(page);
    await shows(page, 'My watchlist');
    const other = await page.context().newPage();
    await other.goto(sample.url('/watchlist'), { waitUntil: 'commit' });
    await other.getByText('Nothing here yet.').waitFor();

    await stayAway(page, 240);
    await dialog(page).waitFor();
    await button(other, 'Stay signed in').click();
    await dialog(page).waitFor({ state: 'hidden' });

    await stayAway(page, 240);
    await dialog(page).waitFor();
    const revoked = page.context().waitForEvent('response', (response) => response.url().endsWith('/revocation'));
    await stayAway(page, 60);
    for (const tab of [page, other]) {
      await shows(tab, 'Sign in to see your watchlist');
      await becomes(() => notice(tab), /signed out because you were away/);
      assert.equal(await dialog(tab).count(), 0);
    }
    assert.equal((await revoked).status(), 200);

    await other.close();
    await page.reload();
    await button(page, 'Continue with Local ID').click();
    await choose(page, 'Demo User One');
    await shows(page, 'My watchlist');
  });

  it('signs out from the dialog', async () => {
    const page = await sample.open();
    await signIn(page);
    await stayAway(page, 240);
    await button(page, 'Sign out now').click();
    await shows(page, 'Sign out of Local ID?');
  });
});
