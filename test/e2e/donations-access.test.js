import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertAccessible, becomes } from './support/checks.js';
import {
  bannerIs,
  button,
  donate,
  field,
  go,
  login,
  openPopup,
  says,
  shows,
  submitLogin,
  totalIs,
} from './support/donations.js';
import { ADMIN, DESKTOP, DONOR, PHONE, useSample } from './support/sample.js';

for (const viewport of [DESKTOP, PHONE]) {
  describe(`the donations app, ${viewport.width} pixels wide, passes axe-core and fits`, () => {
    const sample = useSample('donations');

    async function check(page, words) {
      await says(page, words);
      await assertAccessible(page);
    }

    it('on the open pages, with their errors', async () => {
      const page = await sample.open('/', { viewport });
      await check(page, 'Kingfisher');
      await go(page, 'Sign up');
      await button(page, 'Sign up').click();
      await check(page, 'Enter your name.');
      await go(page, 'Log in');
      await shows(page, 'Log in');
      await submitLogin(page, { ...DONOR, password: 'wrong' });
      await bannerIs(page, /Wrong/);
      await assertAccessible(page);
      await page.goto(sample.url('/no/such/page'));
      await check(page, 'This page has flown');
      await page.goto(sample.url('/admin'));
      await login(page, DONOR);
      await check(page, 'Admins only');
    });

    it('on the gated pages, with the longest texts allowed', async () => {
      const page = await sample.open('/report', { viewport });
      await login(page, ADMIN);
      await check(page, 'No donations yet');
      await go(page, 'Profile');
      await field(page, 'Name').fill('W'.repeat(60));
      await button(page, 'Save').click();
      await check(page, 'Saved.');
      await go(page, 'Admin');
      await field(page, 'Slogan').fill('M'.repeat(120));
      await field(page, 'Name').fill('M'.repeat(40));
      await button(page, 'Add candidate').click();
      await check(page, 'has joined the race');
      await go(page, 'Donate');
      await donate(page, 'MMM', '9999.99');
      await check(page, 'Thank you.');
      await go(page, 'Report');
      await check(page, 'Latest donations');
      await go(page, 'Candidates');
      await check(page, 'Kingfisher');
    });

    it("on the providers' pages", async () => {
      const page = await sample.open('/profile', { viewport });
      const popup = await openPopup(page, 'OAuth 1.0a popup');
      await popup.setViewportSize(viewport);
      await assertAccessible(popup);
      await popup.close();
      await page.getByRole('button', { name: 'OpenID Connect redirect' }).click();
      await check(page, 'Choose an account');
      await page.getByRole('button', { name: 'Demo User One' }).click();
      await check(page, 'straight at your provider');
      await button(page, 'Log out').click();
      await check(page, 'Sign out of Local ID?');
      await page.goto(`${sample.server.origins.identity}/auth?client_id=nobody`);
      await check(page, 'This sign-in cannot go on');
      await page.goto(`${sample.server.origins.identity}/interaction/gone`);
      await check(page, 'This sign-in has expired');
    });
  });
}

describe('the donations app', () => {
  const sample = useSample('donations');

  it('works by keyboard alone, from login to logout', async () => {
    const page = await sample.open();
    const { keyboard } = page;
    const focused = (locator) => locator.evaluate((element) => element === document.activeElement);
    async function tabTo(locator, key = 'Tab') {
      await locator.waitFor();
      for (let presses = 0; presses < 12 && !(await focused(locator)); presses += 1) await keyboard.press(key);
      assert.ok(await focused(locator), `${locator} cannot be reached`);
      assert.notEqual(await locator.evaluate((element) => getComputedStyle(element).outlineStyle), 'none');
    }

    await shows(page, 'Kingfisher');
    await tabTo(button(page, 'Skip to content'));
    await keyboard.press('Enter');
    assert.ok(await focused(page.getByRole('main')));
    await tabTo(page.getByRole('link', { name: 'Donate to Kingfisher' }));
    await keyboard.press('Enter');
    await tabTo(field(page, 'Email'));
    await keyboard.type(DONOR.email);
    await tabTo(field(page, 'Password'));
    await keyboard.type(`${DONOR.password}\n`);

    await shows(page, 'Make a donation');
    await becomes(() => focused(page.getByRole('main')), true);
    await tabTo(page.getByRole('radio', { name: 'Kingfisher' }));
    await keyboard.press('ArrowDown');
    await tabTo(field(page, 'Amount in dollars'));
    await keyboard.type('7\n');
    await says(page, '$7 went to Barn Owl');
    await totalIs(page, '$7 raised');
    await tabTo(button(page, 'Log out'), 'Shift+Tab');
    await keyboard.press('Enter');
    await shows(page, 'Back your bird');
  });

  // Every other test fails on a breach of the policy. This one shows that there is a policy to breach.
  it('runs under a Content-Security-Policy that stops inline scripts and eval', async () => {
    const page = await sample.open();
    await shows(page, 'Kingfisher');
    await page.route('**/probe.js', (route) =>
      route.fulfill({
        contentType: 'text/javascript',
        body: 'try { window.evaluated = eval("1"); } catch (error) { window.evaluated = error.name; }',
      }),
    );
    await page.addScriptTag({ url: '/probe.js' });
    await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement('script'), { text: 'window.inlined = true' }));
    });
    assert.deepEqual(await page.evaluate(() => [window.evaluated, window.inlined]), ['EvalError', undefined]);
    await becomes(() => sample.takeFaults().join(), /inline script/);
  });
});
