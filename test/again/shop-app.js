// Opens page.js on a backend with opaque tokens, whose user only the profile names.
import { randomUUID } from 'node:crypto';
import { formApp } from '../form/form-app.js';
import { Reply } from '../support/site.js';

export async function shopApp(t) {
  const app = await formApp(t, "import { boot } from '../again/page.js'; boot();");
  const { site } = app;
  const sessions = new Map();
  const credentialOf = ({ headers }) => headers.authorization?.slice(7) ?? headers.cookie?.slice(2);
  const asUser = (answer) => (request) => {
    const name = sessions.get(credentialOf(request));
    return name ? answer(name, request) : new Reply(401);
  };
  function signIn(name) {
    const token = randomUUID();
    sessions.set(token, name);
    return { access_token: token };
  }
  const orders = [];
  app.answer('login', ({ json }) => (json.password === 'right' ? signIn(json.email.split('@')[0]) : new Reply(401)));
  site.on(
    'GET /auth/me',
    asUser((name) => ({ id: name, email: `${name}@example.com` })),
  );
  site.on(
    'POST /api/orders',
    asUser((name) => orders.push(name)),
  );

  /** Ada has logged in, and is on the page of that name. */
  async function atWork(name, { options = {}, ...setup } = {}, page = undefined) {
    const tab = await app.open(`/#/${name}`, options, setup, page);
    if (!setup.hasLoginPage) await tab.call('login', 'ada@example.com', 'right');
    await tab.shows(name);
    if (name === 'order') await tab.page.getByLabel('Draft').fill('Two crates');
    const dialog = tab.page.locator('dialog[open]');
    const order = () => tab.fetch('/api/orders', { method: 'POST' });
    return {
      ...tab,
      dialog,
      order,
      draft: () => tab.page.getByLabel('Draft').inputValue(),
      press: (label) => dialog.getByRole('button', { name: label, exact: true }).click(),
      async loseSession() {
        sessions.clear();
        const status = order();
        // A test may end with the request still waiting.
        status.catch(() => undefined);
        await dialog.waitFor();
        return { status };
      },
      async logInAgain() {
        await dialog.getByLabel('Password', { exact: true }).fill('right');
        await tab.page.keyboard.press('Enter');
        await dialog.waitFor({ state: 'detached' });
      },
    };
  }
  return { ...app, asUser, signIn, orders, atWork, revoke: () => sessions.clear() };
}
