import assert from 'node:assert/strict';
import fs from 'node:fs';
import { it } from 'node:test';
import { becomes } from '../e2e/support/checks.js';
import { addAuthenticator } from '../support/authenticator.js';
import { scanQrCode } from '../support/qr-code.js';
import { Reply } from '../support/site.js';
import { ALL_PARTS, CODES, onBothVersions, SECRET, URI } from './account-app.js';

const SAVED = 'Your changes have been saved.';

const scan = (tab) => scanQrCode(tab.scope.getByRole('img'));

onBothVersions((start) => {
  it('changes the profile, the address and the password, by keyboard alone', async (t) => {
    const app = await start(t);
    const tab = await app.account({
      profile: { keys: { displayName: 'Name', team: 'Team' } },
      email: true,
      password: true,
    });
    const keys = async (...all) => {
      for (const key of all)
        await (/^(Tab|Enter|End)$/.test(key) ? tab.page.keyboard.press(key) : tab.page.keyboard.type(key));
    };
    await tab.button('Change email').waitFor();
    await keys('Tab', 'End', '!', 'Tab', 'blue', 'Enter');
    await tab.section('Profile').notices(SAVED);
    assert.deepEqual(app.site.asked('PUT /auth/me')[0].json, { displayName: 'Ada Lovelace!', team: 'blue' });

    await keys('Tab', 'Tab', 'Enter', 'new@example.test', 'Tab', 'right', 'Enter');
    await tab.section('Email').notices('Check your email to confirm the change to new@example.test.');
    assert.deepEqual(app.posted('change-email'), [{ email: 'new@example.test', password: 'right' }]);
    await tab.focusIs('Email');

    await keys('Tab', 'Tab', 'Enter', 'wrong', 'Tab', 'Tab', 'a new one', 'Enter');
    await tab.alerts('That password is wrong.');
    await tab.focusIs('current_password');
    await keys('right', 'Enter');
    await tab.section('Password').notices('Your password has been changed.');
    assert.deepEqual(app.posted('change-password')[1], { current_password: 'right', password: 'a new one' });
  });

  it('edits `name` for a user who has no displayName', async (t) => {
    const app = await start(t);
    Object.assign(app.user, { name: 'Ada', displayName: undefined });
    const tab = await app.account({ profile: true });
    await tab.enter({ Name: 'Ada King' });
    await tab.notices(SAVED);
    assert.deepEqual(app.site.asked('PUT /auth/me')[0].json, { name: 'Ada King' });
  });

  it("shows an address that has changed at once, and a backend's complaint beside its input", async (t) => {
    const app = await start(t);
    app.answer('change-email', ({ json }) => Object.assign(app.user, json));
    app.answer('change-password', new Reply(400, { new_password: ['This is too common.'] }));
    const tab = await app.account({ email: { asks: false }, password: true });
    await tab.press('Change email');
    await tab.enter({ 'New email': 'new@example.test' });
    await tab.notices(SAVED);
    await tab.says('new@example.test');
    await tab.press('Change password');
    await tab.enter({ 'Current password': 'right', 'New password': 'password' });
    await tab.alerts('This is too common.');
    assert.equal(await tab.field('New password').getAttribute('aria-invalid'), 'true');
  });

  it('sets up a second factor from its QR code, shows the recovery codes once, replaces them and turns it off', async (t) => {
    const app = await start(t);
    const tab = await app.account({ twoFactor: true });
    await tab.press('Set up');
    assert.equal(await scan(tab), URI);
    await tab.says(SECRET);
    await tab.enter({ Code: '000000' });
    await tab.alerts('That code is wrong or has expired.');
    await tab.enter({ Code: '123 456' });
    const [file] = await Promise.all([tab.page.waitForEvent('download'), tab.press('Download')]);
    assert.deepEqual(
      fs
        .readFileSync(await file.path(), 'utf8')
        .trim()
        .split('\n'),
      CODES,
    );
    await tab.run(() => (navigator.clipboard.writeText = async (text) => (window.copied = text)));
    await tab.press('Copy');
    await tab.notices('Copied.');
    assert.deepEqual((await tab.run(() => window.copied)).trim().split('\n'), CODES);
    await tab.press('Done');
    await tab.says('Recovery codes left: 4');
    assert.doesNotMatch(
      (await tab.page.content()) + JSON.stringify(await tab.stored()),
      new RegExp(`${CODES[0]}|JBSW`),
    );

    await tab.press('New recovery codes');
    await tab.press('Use a recovery code');
    await tab.enter({ 'Recovery code': CODES[0] });
    await tab.press('Done');
    assert.deepEqual(app.posted('two-factor/recovery-codes'), [{ recovery_code: CODES[0] }]);
    await tab.press('Turn off');
    await tab.enter({ Code: '123456' });
    await tab.button('Set up').waitFor();
  });

  it('fits a backend that reads by POST, gives a bare key and kills the refresh token, as ASP.NET does', async (t) => {
    const app = await start(t);
    app.answer('login', { access_token: 'opaque', refresh_token: 'r' });
    app.answer('refresh', new Reply(401));
    app.answer('two-factor', { on: false });
    app.answer('two-factor/setup', { secret: 'jbsw y3dp' });
    const tab = await app.account(
      { twoFactor: { get: { method: 'POST' } } },
      { options: { refreshTokenUrl: '/auth/refresh' } },
    );
    await tab.press('Manage');
    await tab.press('Set up');
    assert.equal(await scan(tab), 'otpauth://totp/localhost:ada%40example.test?secret=jbswy3dp&issuer=localhost');
    await tab.enter({ Code: '123456' });
    await tab.says(CODES[0]);
    assert.deepEqual([app.posted('two-factor').length, app.posted('refresh').length], [1, 0]);
    await tab.press('Done');
    await becomes(tab.signedIn, false);
  });

  it('asks for the password when the backend wants it again, and then goes on', async (t) => {
    const app = await start(t);
    const isConfirmed = () => app.posted('confirm-password').some(({ password }) => password === 'right');
    app.answer('two-factor/setup', () =>
      isConfirmed() ? { secret: SECRET } : new Reply(401, { code: 'confirm_identity' }),
    );
    const tab = await app.account(
      { twoFactor: true },
      { flows: { confirmIdentity: true }, options: { session: 'cookie' } },
    );
    await tab.press('Set up');
    await tab.enter({ Password: 'wrong' });
    await tab.alerts('That password is wrong.');
    await tab.enter({ Password: 'right' });
    await tab.says(SECRET);
    await tab.focusIs('code');
  });

  it('adds a passkey under a name that stays text, and asks before it removes one', async (t) => {
    const app = await start(t);
    const list = [{ id: 'p1', name: 'Work laptop' }];
    app.site.on('GET /auth/passkeys', list);
    app.answer('passkeys/register/options', {
      challenge: 'Y2hhbGxlbmdl',
      rp: { name: 'App' },
      user: { id: 'YWRh', name: 'ada', displayName: 'Ada' },
      pubKeyCredParams: [{ type: 'public-key', alg: -7 }],
    });
    app.answer('passkeys/register', ({ json }) => (list.push({ id: 'p2', name: json.name }), {}));
    const tab = await app.account({ passkeys: true }, { hasPasskeys: true });
    await addAuthenticator(tab.page);
    await tab.press('Add a passkey');
    await tab.enter({ 'Name of the passkey': '<b>{name} $&</b>' });
    await tab.press('Remove: <b>{name} $&</b>');
    await tab.says('Remove <b>{name} $&</b>?');
    await tab.press('Cancel');
    await tab.press('Remove: Work laptop');
    assert.deepEqual(app.site.asked('DELETE /auth/passkeys/p1'), []);
    await tab.press('Remove');
    await becomes(() => tab.scope.locator('li bdi').allTextContents(), ['<b>{name} $&</b>']);
  });

  it('lists the devices with this one first, in the nearest language, and ends another', async (t) => {
    const app = await start(t);
    const tab = await app.account({ sessions: true });
    const rows = () => tab.scope.locator('li bdi').allTextContents();
    await becomes(rows, ['Firefox on macOS', 'Safari on iPhone']);
    for (const [lang, date] of [
      ['de', /14\.03\.2026/],
      ['en_US', /Mar 14, 2026/],
    ]) {
      await tab.run((lang) => (document.querySelector('main').lang = lang), lang);
      await tab.says(date);
    }
    await tab.press('Log out: Safari on iPhone');
    await becomes(rows, ['Firefox on macOS']);
    assert.equal(await tab.signedIn(), true);
    await tab.press('Log out: Firefox on macOS');
    await becomes(() => tab.scope.innerHTML(), '');
    assert.equal(await tab.signedIn(), false);
  });

  it('says in its own section that a list has failed, and draws a part of a long one', async (t) => {
    const app = await start(t);
    app.site.on('GET /auth/sessions', new Reply(500));
    app.site.on('GET /auth/passkeys', { data: 'no list' });
    const tab = await app.account(ALL_PARTS);
    const devices = tab.section('Devices');
    for (const section of [devices, tab.section('Passkeys')])
      await section.alerts('Something went wrong. Please try again.');
    await tab.press('Save');
    await tab.notices(SAVED);

    app.site.on(
      'GET /auth/sessions',
      Array.from({ length: 1000 }, (_, id) => ({
        id,
        current: id === 999,
        userAgent: id % 2 ? {} : '<i>x</i>',
        lastActiveAt: 'never',
      })),
    );
    await devices.press('Try again');
    await devices.alerts();
    await devices.press('Show more');
    const rows = await devices.scope.getByRole('listitem').allTextContents();
    assert.deepEqual(
      [rows.length, ...rows.slice(0, 3)],
      [40, 'Unknown device This deviceLog out', '<i>x</i>Log out', 'Unknown deviceLog out'],
    );
  });

  it('keeps unsaved codes for a user whose session has lapsed, and shows them to nobody else', async (t) => {
    const app = await start(t);
    const tab = await app.account({ twoFactor: true }, { options: { logoutOnInvalidToken: true } });
    await tab.press('Set up');
    await tab.enter({ Code: '123456' });
    await tab.says(CODES[0]);
    async function lapseAndLogIn(name) {
      app.site.on('GET /auth/me', new Reply(401));
      await tab.call('getMe');
      assert.equal(await tab.scope.innerHTML(), '');
      app.site.on('GET /auth/me', { id: name });
      await tab.call('login', name, 'right');
    }
    await lapseAndLogIn('ada');
    await tab.says(CODES[0]);
    await lapseAndLogIn('bob');
    await tab.button('Set up').waitFor();
    assert.ok(!(await tab.page.content()).includes(CODES[0]));
  });

  it('asks before it deletes the account, and for no password that the user does not have', async (t) => {
    const app = await start(t);
    app.user.hasPassword = false;
    app.site.on('DELETE /auth/me', new Reply(204));
    const tab = await app.account({ password: true, deleteAccount: true });
    await tab.button('Set a password').waitFor();
    await tab.press('Delete account');
    await tab.focusIs('Delete your account for good? This cannot be undone.');
    assert.deepEqual(app.site.asked('DELETE /auth/me'), []);
    await tab.press('Delete account');
    await becomes(tab.signedIn, false);
    assert.deepEqual(app.site.asked('DELETE /auth/me')[0].json, {});
  });

  it('lets go of the session when it is taken out of the page, and starts afresh when it is put back', async (t) => {
    const app = await start(t);
    const tab = await app.account({ sessions: true });
    await tab.says('This device');
    await tab.run(() => (window.accountPage.shown = false));
    await tab.scope.waitFor({ state: 'detached' });
    await tab.call('login', 'bob', 'right');
    await tab.run(() => (window.accountPage.shown = true));
    await tab.says('This device');
    assert.deepEqual(
      [await tab.scope.getByRole('heading').count(), app.site.asked('GET /auth/sessions').length],
      [1, 2],
    );
  });

  it("takes the app's classes and texts without losing what was typed", async (t) => {
    const app = await start(t);
    const tab = await app.account(
      { password: true },
      { classes: { input: 'control', submit: 'primary', button: 'plain' } },
    );
    await tab.scope.locator('.plain').click();
    await tab.field('Current password').fill('right');
    await tab.run(() => (window.accountPage.texts = { accountCurrentPassword: 'Old one', loginTitle: 'Hello' }));
    assert.equal(await tab.field('Old one').and(tab.scope.locator('.control')).inputValue(), 'right');
    await tab.focusIs('current_password');
    assert.equal(await tab.scope.locator('.primary').textContent(), 'Save');
  });
});
