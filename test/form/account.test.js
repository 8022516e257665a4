import assert from 'node:assert/strict';
import { it } from 'node:test';
import { jwt } from '../support/jwt.js';
import { Reply } from '../support/site.js';
import { ADA, ALL_FLOWS, onBothVersions, TOKENS } from './form-app.js';

const CHALLENGE = { two_factor: true, challenge: 'c1' };
const MAIL_SENT = 'If ada@example.test has an account, an email is on its way.';
const DEAD_LINK = 'This link has expired or has been used.';

onBothVersions((start) => {
  it('asks for the second factor by keyboard, and takes a recovery code after a wrong code', async (t) => {
    const app = await start(t);
    app.answer('login', CHALLENGE);
    app.answer('two-factor', ({ json }) => (json.recovery_code ? TOKENS : new Reply(400)));
    const form = await app.form('/#/orders', { flows: { twoFactor: true } });
    const { keyboard } = form.page;
    await keyboard.press('Tab');
    await keyboard.type(ADA.email);
    await keyboard.press('Tab');
    await keyboard.type(`${ADA.password}\n`);
    await form.page.locator('[autocomplete=one-time-code]:focus').waitFor();
    await form.alerts();
    assert.deepEqual(await form.buttons(), ['Continue', 'Use a recovery code', 'Back to login']);
    await keyboard.type('000000\n');
    await form.alerts('That code is wrong or has expired.');
    await keyboard.type('111111');
    assert.equal(await form.field('Code').inputValue(), '111111');
    for (const key of ['Tab', 'Tab', 'Enter']) await keyboard.press(key);
    await form.focusIs('recovery_code');
    await keyboard.type('abcd-efgh\n');
    await form.shows('orders');
    assert.deepEqual(app.posted('two-factor')[1], { recovery_code: 'abcd-efgh', challenge: 'c1' });
  });

  it('has a code sent where the backend can, and goes back to the login when the challenge is over', async (t) => {
    const app = await start(t);
    app.answer('login', CHALLENGE);
    app.answer('two-factor/send', {});
    app.answer('two-factor', new Reply(410, { message: 'Start again.' }));
    const form = await app.form('/#/login', { flows: { twoFactor: { send: {} } } });
    await form.logIn();
    await form.press('Send me a code');
    await form.notices('A code is on its way.');
    await form.fill({ Code: '1' });
    await form.press('Continue');
    await form.alerts('Start again.');
    await form.focusIs('password');
    assert.equal(await form.field('Email').inputValue(), ADA.email);
  });

  it('takes up a challenge that waits, until the user gives it up', async (t) => {
    const app = await start(t);
    app.answer('login', CHALLENGE);
    const form = await app.form('/#/login', { flows: { twoFactor: true } });
    async function leaveAndReturn() {
      await form.run(() => (location.hash = '#/'));
      await form.shows('home');
      await form.page.goBack();
    }
    await form.logIn();
    await form.shows('Enter your code');
    await leaveAndReturn();
    await form.press('Back to login');
    await leaveAndReturn();
    await form.shows('Log in');
  });

  it('signs in by a mailed code, also after a reload', async (t) => {
    const app = await start(t);
    app.answer('email-code', {});
    app.answer('email-code/verify', TOKENS);
    const form = await app.form('/#/orders', { flows: { emailLogin: true } });
    await form.fill({ Email: ADA.email });
    await form.press('Log in by email');
    await form.press('Send me a code');
    await form.notices(MAIL_SENT);
    await form.focusIs('code');
    await form.press('Send a new code');
    await form.notices(MAIL_SENT);
    assert.deepEqual(app.posted('email-code'), [{ email: ADA.email }, { email: ADA.email }]);

    await form.reload();
    await form.press('Log in by email');
    await form.press('I have a code');
    await form.alerts('Enter an email such as name@example.com.');
    await form.fill({ Email: ADA.email });
    await form.press('I have a code');
    await form.fill({ Code: '123456' });
    await form.press('Continue');
    await form.shows('orders');
    assert.deepEqual(app.posted('email-code/verify'), [{ email: ADA.email, code: '123456' }]);
  });

  it('asks for a reset link, takes it up in the same tab, and then asks for the login', async (t) => {
    const app = await start(t);
    app.answer('forgot-password', {});
    app.answer('reset-password', new Reply(400));
    const form = await app.form('/#/reset', { flows: ALL_FLOWS, fields: { passwordConfirmation: 'again' } });
    await form.fill({ Email: ADA.email });
    await form.press('Send me a link');
    await form.notices(MAIL_SENT);

    await form.run(() => (location.hash = '#/reset?token=t1'));
    await form.shows('Choose a new password');
    assert.equal(await form.field('Password').getAttribute('autocomplete'), 'new-password');
    await form.fill({ Password: 'new one' });
    await form.press('Save password');
    await form.alerts(DEAD_LINK);
    app.answer('reset-password', {});
    await form.press('Save password');
    await form.notices('Your password has been changed.');
    await form.shows('Log in');
    assert.deepEqual(app.posted('reset-password')[1], { token: 't1', password: 'new one', again: 'new one' });
  });

  it('asks for the second factor after a reset, with a link whose query is before the hash', async (t) => {
    const app = await start(t);
    app.answer('reset-password', CHALLENGE);
    app.answer('two-factor', TOKENS);
    const form = await app.form('/?token=t1#/reset', { flows: ALL_FLOWS });
    await form.fill({ Password: 'new one' });
    await form.press('Save password');
    await form.fill({ Code: '123456' });
    await form.press('Continue');
    await form.shows('home');
    assert.deepEqual(app.posted('reset-password'), [{ token: 't1', password: 'new one' }]);
  });

  it("confirms a signed-in user's address, and leads on", async (t) => {
    const app = await start(t);
    app.answer('verify-email', {});
    const form = await app.form('/#/verify?token=t1', { flows: ALL_FLOWS });
    await form.call('setToken', 't1', true);
    await form.press('Confirm');
    await form.notices('Your email is confirmed.');
    await form.press('Continue');
    await form.shows('home');
    assert.deepEqual(app.posted('verify-email'), [{ token: 't1' }]);
  });

  it("tells of an ended session at the login, and lets it not disturb a mail's link", async (t) => {
    const app = await start(t);
    app.answer('refresh', new Reply(401, { message: 'Invalid refresh token.' }));
    const options = { refreshTokenUrl: '/auth/refresh' };
    const form = await app.form('/#/reset?token=t1', { flows: ALL_FLOWS, options });
    async function expire() {
      await form.call('setSession', { token: jwt(), refresh_token: 'r1' }, { redirect: true });
      assert.equal((await form.call('updateToken')).error.code, 'session_expired');
      await form.run(() => new Promise((later) => setTimeout(later)));
    }
    await form.fill({ Password: 'new one' });
    await expire();
    await form.alerts();
    assert.equal(await form.field('Password').inputValue(), 'new one');

    await form.press('Get a new link');
    await form.press('Back to login');
    await expire();
    await form.alerts('Your session has ended. Please log in again.');
  });

  it('offers a new link for a dead one, and after a refused login', async (t) => {
    const app = await start(t);
    app.answer('verify-email', new Reply(400));
    app.answer('login', new Reply(403, { message: 'Confirm your email first.' }));
    const form = await app.form('/#/verify?token=t1', { flows: ALL_FLOWS });
    await form.press('Confirm');
    await form.alerts(DEAD_LINK);
    await form.press('Get a new link');
    await form.focusIs('email');
    await form.press('Back to login');
    assert.equal(await form.button('Need to confirm your email?').count(), 0);
    await form.logIn();
    await form.alerts('Confirm your email first.');
    await form.button('Need to confirm your email?').waitFor();

    await form.run(() => (location.hash = '#/reset?error=INVALID_TOKEN'));
    await form.shows('Reset your password');
    await form.alerts(DEAD_LINK);
  });
});
