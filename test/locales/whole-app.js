// Opens the app with all three elements, in a look and a language, and walks through it.
import { accountApp, ALL_PARTS } from '../account-page/account-app.js';
import { tour } from '../account-page/tour.js';
import { Reply } from '../support/site.js';

export const APPS = {
  'Aurelia 1': "import { boot } from '../locales/page-aurelia1.js'; boot();",
  'Aurelia 2': "import { boot } from '../locales/page-aurelia2.js'; boot();",
};

/** `styles` is the page's only stylesheet, and the rest is read by page.js. */
export async function wholeApp(t, entry, { styles, providers = ['google', 'github'], ...setup }) {
  const app = await accountApp(t, entry);
  const { locale = 'en' } = setup;
  const warnings = [];
  app.context.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  app.site.on(
    'GET /',
    `<!doctype html><html lang="${locale}" dir="${locale === 'ar' ? 'rtl' : 'ltr'}"><meta charset="utf-8"><title>App</title>
    <meta name="viewport" content="width=device-width"><link rel="stylesheet" href="/form.css">
    <main style="padding: 1rem"></main><script src="${app.script}"></script>`,
  );
  if (styles) app.site.on('GET /form.css', new Reply(200, styles, { 'content-type': 'text/css' }));
  const options = {
    logoutOnInvalidToken: true,
    providers: Object.fromEntries(providers.map((name) => [name, { clientId: 'c' }])),
  };
  const flows = { manage: ALL_PARTS, passwordReset: true, twoFactor: true };
  const tab = await app.open('/#/login', options, { ...setup, flows });
  const { page } = tab;

  /** Calls `look` with the name of each view and its element. It finds everything by place, so any texts will do. */
  async function walk(look) {
    const [form, account, dialog] = ['auth-form', 'auth-account', 'dialog'].map((tag) => page.locator(tag));
    await form.locator('.auth-submit').waitFor();
    await look('login', form);
    await form.locator('[name=email]').fill(app.user.email);
    await form.locator('.auth-submit').click();
    await form.locator('.auth-error').waitFor();
    await look('no password', form);
    await form.locator('[name=password]').fill('right');
    await form.locator('.auth-submit').click();

    await tour(app, tab, (view) => look(view, account));

    app.site.on('GET /auth/me', new Reply(401));
    void tab.call('getMe').catch(() => undefined);
    await dialog.locator('.auth-submit').waitFor();
    await look('dialog', dialog);
  }

  return { ...app, tab, page, walk, warnings };
}
