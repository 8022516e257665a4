import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { appCode, mailsTo, readMail, verifiedUser } from '../sample/support/account.js';
import { addAuthenticator } from '../support/authenticator.js';
import { until } from '../support/waiting.js';
import { assertAccessible } from './support/checks.js';
import { bannerIs, button, field, go, login, says, shows, signedInAs, submitLogin } from './support/donations.js';
import { ADMIN, DESKTOP, PHONE, useSample } from './support/sample.js';

describe('an account in the donations app', () => {
  const sample = useSample('donations');

  /** Presses a button, and resolves with the mail that this brings. */
  async function mailAfter(page, buttonName, email) {
    const withLinks = async () => (await mailsTo(sample.server, email)).filter(({ text }) => text.includes('token='));
    const before = (await withLinks()).length;
    await button(page, buttonName).click();
    await until(async () => (await withLinks()).length > before);
    return readMail((await withLinks())[0]);
  }

  async function enter(page, label, value) {
    await field(page, label).fill(value);
    await field(page, label).press('Enter');
  }

  async function logOut(page) {
    await button(page, 'Log out').click();
    await shows(page, 'Back your bird');
  }

  async function check(page, words) {
    await says(page, words);
    await assertAccessible(page);
  }

  const secretOn = (page) => page.locator('.auth-secret code').textContent();

  async function saveRecoveryCodes(page) {
    await check(page, 'Keep these recovery codes');
    const codes = await page.locator('.auth-codes li').allInnerTexts();
    await button(page, 'Done').click();
    return codes;
  }

  for (const viewport of [DESKTOP, PHONE]) {
    it(`goes from signup through verification, TOTP, a recovery code, a reset and a passkey, ${viewport.width} pixels wide`, async () => {
      const user = { displayName: 'Robin', email: `robin${viewport.width}@example.test`, password: 'first password' };
      const page = await sample.open('/signup', { viewport });
      await field(page, 'Name').fill(user.displayName);
      await field(page, 'Email').fill(user.email);
      await field(page, 'Password').fill(user.password);
      const first = await mailAfter(page, 'Sign up', user.email);
      await shows(page, 'Back your bird');

      await go(page, 'Profile');
      const second = await mailAfter(page, 'Send the link again', user.email);
      await check(page, 'A new link is on its way.');
      await button(page, 'Set up').click();
      await says(page, 'Confirm your email first.');
      await bannerIs(page, '');
      await page.goto(first.link.href);
      await button(page, 'Confirm').click();
      await bannerIs(page, /link/);
      await page.goto(second.link.href);
      await button(page, 'Confirm').click();
      await check(page, 'Your email is confirmed.');

      await go(page, 'Profile');
      await button(page, 'Set up').click();
      const secret = await secretOn(page);
      await enter(page, 'Code', 'wrong');
      await check(page, 'That code is wrong');
      await enter(page, 'Code', appCode(secret));
      const recoveryCodes = await saveRecoveryCodes(page);
      assert.equal(recoveryCodes.length, 10);

      await logOut(page);
      await page.goto(sample.url('/report'));
      await submitLogin(page, user);
      await check(page, 'Open your authenticator app');
      // The code of this half minute is spent.
      await enter(page, 'Code', appCode(secret, Date.now() + 30_000));
      await shows(page, 'The race so far');

      await logOut(page);
      await go(page, 'Log in');
      await button(page, 'Forgot your password?').click();
      await field(page, 'Email').fill(user.email);
      await page.goto((await mailAfter(page, 'Send me a link', user.email)).link.href);
      await enter(page, 'Password', 'short');
      await bannerIs(page, 'Use a password of at least 8 characters.');
      await assertAccessible(page);
      await enter(page, 'Password', 'second password');
      await button(page, 'Use a recovery code').click();
      await enter(page, 'Recovery code', recoveryCodes[0]);
      await shows(page, 'Back your bird');

      await addAuthenticator(page);
      await go(page, 'Profile');
      await says(page, 'Recovery codes left: 9');
      await button(page, 'Add a passkey').click();
      await enter(page, 'Name of the passkey', '<b>Laptop</b>');
      await check(page, '<b>Laptop</b>');
      await button(page, 'Add a passkey').click();
      await button(page, 'Continue').click();
      await says(page, 'This device has a passkey for your account already.');
      await logOut(page);
      // The virtual authenticator picks its passkey from autofill at once.
      await page.goto(sample.url('/profile'));
      await page
        .getByRole('listitem')
        .filter({ hasText: /Laptop.*Last used/ })
        .waitFor();
      await button(page, 'Remove: <b>Laptop</b>').click();
      await button(page, 'Remove').click();
      await check(page, 'You have no passkeys yet.');
      await logOut(page);
      await go(page, 'Log in');
      await bannerIs(page, /passkey/);
    });
  }

  it('replaces the recovery codes and turns the second factor off, each for a code', async () => {
    const user = await verifiedUser(sample.server);
    const page = await sample.open('/profile');
    await login(page, user);
    await button(page, 'Set up').click();
    await enter(page, 'Code', appCode(await secretOn(page)));
    const old = await saveRecoveryCodes(page);
    await button(page, 'New recovery codes').click();
    await button(page, 'Use a recovery code').click();
    await enter(page, 'Recovery code', old[0]);
    const fresh = await saveRecoveryCodes(page);
    await button(page, 'Turn off').click();
    await button(page, 'Use a recovery code').click();
    await enter(page, 'Recovery code', old[1]);
    await check(page, 'That recovery code is wrong');
    await enter(page, 'Recovery code', fresh[0]);
    await button(page, 'Set up').waitFor();
    await logOut(page);
    await go(page, 'Log in');
    await login(page, user);
  });

  it('changes the password and the address, ends another device, and deletes the account, in dark mode', async () => {
    const user = await verifiedUser(sample.server);
    const page = await sample.open('/profile', { colorScheme: 'dark' });
    await login(page, user);
    await button(page, 'Change password').click();
    await field(page, 'Current password').fill('a wrong guess');
    await enter(page, 'New password', 'second password');
    await check(page, 'That password is wrong.');
    await bannerIs(page, '');
    await enter(page, 'Current password', user.password);
    await says(page, 'Your password has been changed.');

    const moved = { email: 'moved@example.test', password: 'second password' };
    await button(page, 'Change email').click();
    await field(page, 'New email').fill(moved.email);
    await enter(page, 'Password', moved.password);
    await says(page, `confirm the change to ${moved.email}`);
    await page.goto(readMail(await until(async () => (await mailsTo(sample.server, moved.email))[0])).link.href);
    await button(page, 'Confirm').click();
    await check(page, 'Your email is confirmed.');

    const { body: other } = await sample.server.call('POST /auth/login', {
      body: moved,
      headers: { 'user-agent': 'curl/8.5.0' },
    });
    await go(page, 'Profile');
    await button(page, 'Log out: curl').click();
    await says(page, 'That device has been logged out.');
    assert.equal((await sample.server.refresh(other.refresh_token)).status, 401);

    await button(page, 'Delete account').click();
    await enter(page, 'Password', moved.password);
    await shows(page, 'Back your bird');
    await assertAccessible(page);
    await bannerIs(page, '');
    assert.equal((await sample.server.login(moved)).access_token, undefined);
  });

  it('passes axe-core on the other pages in dark mode', async () => {
    const page = await sample.open('/donate', { colorScheme: 'dark' });
    await check(page, 'Remember me');
    await login(page, ADMIN);
    for (const [title, heading] of [
      ['Donate', 'Make a donation'],
      ['Report', 'The race so far'],
    ]) {
      await go(page, title);
      await shows(page, heading);
      await assertAccessible(page);
    }
  });

  it("logs in by a mail's code, and by its link", async () => {
    const user = await verifiedUser(sample.server);
    const page = await sample.open('/report');
    async function askForMail() {
      await button(page, 'A code by email').click();
      await field(page, 'Email').fill(user.email);
      return mailAfter(page, 'Send me a code', user.email);
    }
    const { code } = await askForMail();
    await check(page, 'an email is on its way');
    await enter(page, 'Code', code);
    await shows(page, 'The race so far');

    await logOut(page);
    await go(page, 'Log in');
    const other = await sample.open((await askForMail()).link.href.replace(sample.url(''), ''));
    await button(other, 'Log in').click();
    await signedInAs(other, user.displayName);
  });

  it("shows nothing of one user's recovery codes to the next, who logs in from another tab", async () => {
    const [first, second] = [await verifiedUser(sample.server), await verifiedUser(sample.server)];
    const page = await sample.open('/profile');
    await login(page, first);
    await button(page, 'Set up').click();
    await enter(page, 'Code', appCode(await secretOn(page)));
    await says(page, 'Keep these recovery codes');
    const other = await sample.openTab(page.context(), '/login-link');
    await button(other, 'Back to login').click();
    await login(other, second);
    await says(page, second.email);
    await button(page, 'Set up').waitFor();
    assert.equal(await page.locator('.auth-codes').count(), 0);
  });
});
