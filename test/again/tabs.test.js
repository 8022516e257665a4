// What of <auth-dialog> needs a real tab: windows, passkeys, the focus, and its looks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAccessible, becomes } from '../e2e/support/checks.js';
import { providerOf } from '../form/form-app.js';
import { addAuthenticator, relyingParty } from '../support/authenticator.js';
import { Reply } from '../support/site.js';
import { shopApp } from './shop-app.js';

const WANTS_PASSWORD = new Reply(403, { code: 'confirm_identity' });

test('a passkey brings the user back', async (t) => {
  const app = await shopApp(t);
  const party = relyingParty(app.site.url);
  app.answer('passkeys/register/options', party.creationOptions);
  app.answer('passkeys/register', ({ json }) => party.register(json.response).then(() => ({})));
  app.answer('passkeys/login', async ({ json }) =>
    (await party.verify(json.response)) ? app.signIn('ada') : new Reply(401),
  );
  const page = await app.context.newPage();
  await addAuthenticator(page);
  const tab = await app.atWork('order', { hasPasskeys: true }, page);
  await tab.call('Passkeys.register');
  const { status } = await tab.loseSession();
  // Autofill has been refused, or it would have answered by itself.
  await becomes(() => app.posted('passkeys/login/options').length, 1);
  app.answer('passkeys/login/options', party.requestOptions);
  await tab.press('Log in with a passkey');
  assert.deepEqual([await status, app.orders, await tab.draft()], [200, ['ada'], 'Two crates']);
});

for (const policy of ['unsafe-none', 'same-origin'])
  test(`the server's own page does so in a popup, under the opener policy ${policy}`, async (t) => {
    const app = await shopApp(t);
    app.site.on('GET /start', ({ query }) => {
      const headers = { 'set-cookie': `s=${app.signIn('ada').access_token}`, 'cross-origin-opener-policy': policy };
      return new Reply(200, `<script>location.replace(${JSON.stringify(query.get('next'))})</script>`, headers);
    });
    await app.context.addCookies([{ name: 's', value: app.signIn('ada').access_token, url: app.site.url }]);
    const tab = await app.atWork('order', { options: { session: 'cookie' }, hasLoginPage: true });
    const { status } = await tab.loseSession();
    await tab.press('Log in');
    assert.deepEqual([await status, app.orders, await tab.draft()], [200, ['ada'], 'Two crates']);
  });

for (const [name, expected] of Object.entries({ ada: 200, bob: 403 }))
  test(`a provider that the backend speaks to meets a demand by a sign-in, and not by a link: ${name}`, async (t) => {
    const app = await shopApp(t);
    const providers = { acme: { ...(await providerOf(app)), redirectUri: `${app.site.url}/callback.html` } };
    const tab = await app.atWork('order', { options: { providers } });
    app.site.on('POST /api/orders', () => (app.posted('acme').length ? {} : WANTS_PASSWORD));
    app.answer('acme', () => app.signIn(name));
    const status = tab.order();
    await tab.dialog.locator('[data-provider=acme]').click();
    assert.equal(await status, expected);
    assert.equal(app.site.asked('POST /auth/acme')[0].headers.authorization, undefined);
  });

test('a link that began before the prompt stays one', async (t) => {
  const app = await shopApp(t);
  const provider = await app.otherSite({ fallback: () => 'Sign in' });
  const redirectUri = `${app.site.url}/callback.html`;
  const providers = { acme: { clientId: 'c', authorizationEndpoint: provider.url, redirectUri } };
  const tab = await app.atWork('order', { options: { providers } });
  app.answer('acme', app.asUser(app.signIn));
  const opened = app.context.waitForEvent('page');
  const linking = tab.call('authenticate', 'acme', true);
  const popup = await opened;
  await popup.getByText('Sign in').waitFor();
  app.site.on('POST /api/orders', WANTS_PASSWORD);
  tab.order().catch(() => undefined);
  await tab.dialog.waitFor();
  const answer = `${redirectUri}?code=c1&state=${new URL(popup.url()).searchParams.get('state')}`;
  await popup.evaluate((address) => location.replace(address), answer);
  assert.equal((await linking).error, undefined);
});

test('the account page keeps its unsaved codes, its typed text and the focus', async (t) => {
  const app = await shopApp(t);
  app.site.on('GET /auth/two-factor', { on: false });
  app.answer('two-factor/setup', { secret: 'JBSWY3DPEHPK3PXP' });
  app.answer('two-factor/enable', { recoveryCodes: ['k7f2q-9xm4c'] });
  app.answer(
    'change-password',
    app.asUser(() => ({})),
  );
  const tab = await app.atWork('account', { flows: { manage: { twoFactor: true, password: true } } });
  const { page } = tab;
  const field = (label) => page.locator('auth-account').getByLabel(label, { exact: true });
  await page.getByRole('button', { name: 'Set up' }).click();
  await field('Code').fill('123456');
  await page.keyboard.press('Enter');
  await page.getByText('k7f2q-9xm4c').waitFor();
  await page.getByRole('button', { name: 'Change password' }).click();
  await field('Current password').fill('right');
  await field('New password').fill('a new one');

  app.revoke();
  await page.keyboard.press('Enter');
  await tab.logInAgain();
  await page.getByText('k7f2q-9xm4c').waitFor();
  await becomes(async () => (await page.getByRole('alert').allTextContents()).join(''), '');
  assert.equal(await page.locator(':focus').inputValue(), 'a new one');
  await page.keyboard.press('Enter');
  await page.getByText('Your password has been changed.').waitFor();
});

for (const [colorScheme, width] of [
  ['light', 1024],
  ['dark', 320],
])
  test(`each view passes axe-core on a ${colorScheme} page of ${width} px`, async (t) => {
    const app = await shopApp(t);
    const flows = { confirmIdentity: true, passwordReset: true };
    const tab = await app.atWork('order', { flows, hasPasskeys: true });
    const { page } = tab;
    await page.setViewportSize({ width, height: 640 });
    await page.emulateMedia({ colorScheme });
    async function look(title) {
      await tab.dialog.getByRole('heading', { name: title }).waitFor();
      assert.ok(await tab.dialog.evaluate((dialog) => dialog.scrollWidth <= dialog.clientWidth), title);
      await assertAccessible(page);
    }

    await tab.loseSession();
    await look('Your session has ended');
    await tab.logInAgain();

    app.site.on('POST /api/orders', WANTS_PASSWORD);
    const status = tab.order();
    await look('Confirm that it is you');
    await page.keyboard.press('Escape');
    assert.equal(await status, 403);

    await tab.run(() => {
      const { now } = Date;
      Date.now = () => now() + 545_000;
      dispatchEvent(new Event('focus'));
    });
    await look('Are you still there?');
  });
