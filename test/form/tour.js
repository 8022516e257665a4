// Walks through every step of the form, with its failures and notices, and calls `look` at each.
import { Reply } from '../support/site.js';
import { ADA, ALL_FLOWS } from './form-app.js';

export const TOUR_SETUP = {
  flows: { ...ALL_FLOWS, twoFactor: { send: {} } },
  hasPasskeys: true,
  options: { providers: { google: { clientId: 'c' }, github: { clientId: 'c' } } },
};

/** It finds everything by place, so that it works with any `texts`. */
export async function tour(app, form, look) {
  const { page } = form;
  for (const path of ['email-code', 'forgot-password', 'verify-email']) app.answer(path, {});
  app.answer('login', { two_factor: true });
  app.answer('two-factor', new Reply(400));
  const submit = () => page.locator('.auth-submit').click();
  const follow = (index) => page.locator('.auth-links button').nth(index).click();
  const input = (name) => page.locator(`[name=${name}]`);
  async function see(name, selector) {
    await page.locator(selector).first().waitFor();
    await look(name);
  }
  async function visit(view) {
    const title = await page.locator('.auth-title').elementHandle();
    await form.run((hash) => (location.hash = hash), `#/${view}?token=t`);
    await title.waitForElementState('hidden');
    await see(view, '.auth-submit');
  }

  await see('login', '[name=password]');
  await follow(0);
  await submit();
  await see('signup', '.auth-error');
  await follow(0);
  await input('email').fill(ADA.email);
  await page.locator('.auth-forgot').click();
  await submit();
  await see('forgot', '.auth-notice:not(:empty)');
  await follow(0);
  await page.locator('.auth-or ~ .auth-button').nth(1).click();
  await see('mail', '[name=email]');
  await submit();
  await see('mail code', '[name=code]');
  await follow(1);
  await input('password').fill(ADA.password);
  await submit();
  await input('code').fill('000000');
  await submit();
  await see('code', '.auth-alert:not(:empty)');
  await follow(1);
  await see('recovery', '[name=recovery_code]');
  for (const view of ['reset', 'link', 'verify']) await visit(view);
  await form.call('setToken', 't1', true);
  await submit();
  await see('done', '.auth-notice:not(:empty)');
}
