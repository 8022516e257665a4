// Opens <auth-account> for a signed-in user, in the form's test site, whose backend speaks the default protocol.
import { describe } from 'node:test';
import { becomes } from '../e2e/support/checks.js';
import { formApp } from '../form/form-app.js';
import { jwt } from '../support/jwt.js';
import { Reply } from '../support/site.js';

export const APPS = {
  'Aurelia 1': "import { boot } from '../account-page/page-aurelia1.js'; boot();",
  'Aurelia 2, lean': "import { boot } from '../account-page/page-aurelia2.js'; boot();",
};

export const ALL_PARTS = {
  profile: true,
  email: true,
  password: true,
  twoFactor: true,
  passkeys: true,
  sessions: true,
  deleteAccount: true,
};
export const SECRET = 'JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP';
export const URI = `otpauth://totp/App:ada?secret=${SECRET}&issuer=App`;
export const CODES = ['k7f2q-9xm4c', 'p3d8w-2hv6t', 'b5n9r-7tj3e', 'w2c6y-4ka8d'];
export const MAC = 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15; rv:140.0) Gecko/20100101 Firefox/140.0';
export const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.5 Mobile/15E148 Safari/604.1';

/** The password is "right", and the code 123456. */
function serveAccount(site) {
  const user = { id: 'ada', displayName: 'Ada Lovelace', email: 'ada@example.test' };
  const done = new Reply(204);
  const ifRight = (key, reply) => (request) =>
    ['right', '123456', CODES[0]].includes(request.json[key] ?? request.json.recovery_code) ? reply : new Reply(401);
  site.on('POST /auth/login', ({ json }) => ({ access_token: jwt({ sub: json.email }) }));
  site.on('GET /auth/me', () => user);
  site.on('PUT /auth/me', ({ json }) => Object.assign(user, json));
  site.on('DELETE /auth/me', ifRight('password', done));
  site.on('POST /auth/confirm-password', ifRight('password', done));
  site.on('POST /auth/change-password', ifRight('current_password', done));
  site.on('POST /auth/change-email', ifRight('password', done));
  site.on('GET /auth/two-factor', { on: false });
  site.on('POST /auth/two-factor/setup', { secret: SECRET, uri: URI });
  site.on('POST /auth/two-factor/enable', ifRight('code', { recoveryCodes: CODES }));
  site.on('POST /auth/two-factor/recovery-codes', ifRight('code', { recoveryCodes: CODES.slice(2) }));
  site.on('POST /auth/two-factor/disable', ifRight('code', done));
  site.on('GET /auth/passkeys', [
    { id: 'p1', name: 'Work laptop', createdAt: '2026-01-15T12:00:00Z', lastUsedAt: null },
  ]);
  site.on('DELETE /auth/passkeys/p1', done);
  site.on('GET /auth/sessions', [
    { id: 's2', userAgent: IPHONE, lastActiveAt: Date.UTC(2026, 2, 14, 12) / 1000 },
    { id: 's1', current: true, userAgent: MAC, lastActiveAt: '2026-03-15T12:00:00Z' },
  ]);
  for (const id of ['s1', 's2']) site.on(`DELETE /auth/sessions/${id}`, done);
  return user;
}

/** Finds the parts of one section, or of the whole page, as a user does. */
function partsOf(scope) {
  const texts = async (locator) => (await locator.allTextContents()).filter(Boolean);
  const parts = {
    scope,
    field: (label) => scope.getByLabel(label, { exact: true }),
    button: (name) => scope.getByRole('button', { name, exact: true }),
    press: (name) => parts.button(name).click(),
    says: (text) => scope.getByText(text).first().waitFor(),
    alerts: (...expected) => becomes(() => texts(scope.getByRole('alert')), expected),
    notices: (...expected) => becomes(() => texts(scope.getByRole('status')), expected),
    /** Fills the fields in, and presses Enter in the last. */
    async enter(values) {
      for (const [label, value] of Object.entries(values)) await parts.field(label).fill(value);
      await parts.field(Object.keys(values).at(-1)).press('Enter');
    },
  };
  return parts;
}

export async function accountApp(t, entry) {
  const app = await formApp(t, entry);
  return {
    ...app,
    user: serveAccount(app.site),
    async account(manage, { options = {}, flows, ...setup } = {}) {
      const tab = await app.open('/', options, { ...setup, flows: { manage, ...flows } });
      const { page } = tab;
      await tab.call('login', 'ada', 'right');
      await page.locator('.auth-section').first().waitFor();
      const section = (name) =>
        partsOf(page.locator('section', { has: page.getByRole('heading', { name, exact: true }) }));
      const focused = () => page.evaluate(() => document.activeElement.name || document.activeElement.textContent);
      return {
        ...tab,
        ...partsOf(page.locator('auth-account')),
        section,
        focusIs: (expected) => becomes(focused, expected),
      };
    },
  };
}

export function onBothVersions(declare) {
  for (const [name, entry] of Object.entries(APPS))
    describe(`<auth-account> on ${name}`, () => declare((t) => accountApp(t, entry)));
}
