import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAccessible, becomes } from '../e2e/support/checks.js';
import { CODES, SECRET } from '../account-page/account-app.js';
import { bootstrap, i18n, tailwind } from './recipes.js';
import { APPS, wholeApp } from './whole-app.js';

const PHONE = { width: 320, height: 640 };
/** What the server or a provider has named, which no locale translates. */
const DATA = new RegExp(
  ['ada@example.test', 'Work laptop', 'Google', 'GitHub', 'Firefox|macOS|Safari|iPhone', SECRET, ...CODES].join('|'),
  'g',
);

const styleOf = (locator, name) => locator.first().evaluate((part, key) => getComputedStyle(part)[key], name);

/** Every view of the three elements is accessible on a phone, and has no English. */
async function walkOnPhone(app, check) {
  await app.page.setViewportSize(PHONE);
  await app.walk(async (view, element) => {
    assert.doesNotMatch((await element.textContent()).replace(DATA, ''), /[a-z]/i, view);
    await assertAccessible(app.page);
    await check(view, element);
  });
  assert.deepEqual(app.warnings, []);
}

test("Bootstrap's recipe dresses all three elements with no stylesheet of ours, in Arabic on Aurelia 1", async (t) => {
  const app = await wholeApp(t, APPS['Aurelia 1'], { ...(await bootstrap('bootstrap.rtl.css')), locale: 'ar' });
  await walkOnPhone(app, async (view, element) => {
    assert.equal(await styleOf(element.locator('.auth-submit'), 'borderTopLeftRadius'), '6px', view);
    if (view === 'no password')
      await becomes(() => styleOf(element.locator('[aria-invalid]'), 'borderTopColor'), 'rgb(220, 53, 69)');
  });
});

test("Tailwind's recipe dresses all three elements with no stylesheet of ours, in Japanese on Aurelia 2", async (t) => {
  const app = await wholeApp(t, APPS['Aurelia 2'], { ...(await tailwind()), locale: 'ja' });
  await walkOnPhone(app, async (view, element) => {
    assert.equal(await styleOf(element.locator('.auth-submit'), 'borderTopLeftRadius'), '6px', view);
    if (view === 'at rest') assert.match(await element.textContent(), /2026\/01\/1[56]/);
    if (view === 'no password') {
      const [email, password] = ['email', 'password'].map((name) => element.locator(`[name=${name}]`));
      assert.notEqual(await styleOf(password, 'borderTopColor'), await styleOf(email, 'borderTopColor'));
    }
  });
});

test("@aurelia/i18n's recipe follows setLocale, fills the placeholders in, and keeps what was typed", async (t) => {
  const { entry, texts } = i18n();
  const { tab, page, warnings } = await wholeApp(t, entry, { texts });
  const button = (name) => page.getByRole('button', { name, exact: true });
  await page.getByLabel('Email').fill('ada@example.test');
  await tab.call('I18N.setLocale', 'ja');
  await button('Google で続ける').waitFor();
  assert.equal(await page.getByLabel('メールアドレス').inputValue(), 'ada@example.test');

  await page.getByLabel('パスワード', { exact: true }).fill('right');
  await button('ログイン').click();
  await button('パスワードを変更').waitFor();
  await tab.call('I18N.setLocale', 'ar');
  await button('تغيير كلمة المرور').waitFor();
  await tab.call('I18N.setLocale', 'sv');
  await button('Change password').waitFor();
  assert.deepEqual(warnings, []);
});
