// What the server itself draws: the inbox, and what goes into a QR code.
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { sharedBrowser } from '../support/shared-browser.js';
import { assertAccessible } from '../e2e/support/checks.js';
import { appCode, askForMail, verifiedUser } from './support/account.js';
import { startServer } from './support/server.js';

describe("the sample server's own pages", () => {
  let server, browser;
  before(async () => {
    server = await startServer();
    browser = await sharedBrowser();
  });
  after(() => server?.stop());

  it('shows mail in the inbox, newest first, with its link', async (t) => {
    const email = "o'neil@example.test";
    await server.call('POST /auth/signup', { body: { displayName: 'Test', email, password: 'long enough' } });
    const { link } = await askForMail(server, 'forgot-password', email);
    const page = await browser.newPage();
    t.after(() => page.close());
    const logged = [];
    page.on('console', (message) => logged.push(message.text()));
    await page.goto((await server.call('GET /config.json')).body.inboxUrl);

    assert.deepEqual(await page.locator('h2').allTextContents(), ['Choose a new password', 'Confirm your email']);
    const newest = page.getByRole('article').first();
    assert.ok((await newest.textContent()).includes(`To ${email}`));
    assert.equal(await newest.getByRole('link').getAttribute('href'), link.href);
    assert.deepEqual(logged, []);
    for (const [width, colorScheme] of [
      [1280, 'light'],
      [320, 'dark'],
    ]) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      await assertAccessible(page);
    }
  });

  it('gives an address that sets up an authenticator', async () => {
    const { access_token: token, email } = await verifiedUser(server);
    const uri = new URL((await server.call('POST /auth/two-factor/setup', { token })).body.uri);
    assert.equal(decodeURIComponent(uri.pathname), `/Bird of the Year:${email}`);
    const code = appCode(uri.searchParams.get('secret'));
    assert.equal((await server.call('POST /auth/two-factor/enable', { token, body: { code } })).status, 200);
  });
});
