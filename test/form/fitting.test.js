import assert from 'node:assert/strict';
import { it } from 'node:test';
import { becomes } from '../e2e/support/checks.js';
import { Reply } from '../support/site.js';
import { ADA, ALL_FLOWS, onBothVersions, TOKENS } from './form-app.js';

const { email } = ADA;
const BY_CODE = { passwordReset: { by: 'code' }, emailVerification: { by: 'code' } };
const DEAD_LINK = 'This link has expired or has been used.';

onBothVersions((start) => {
  it("posts the preset's fields under its own, and the slot's with each password and mail", async (t) => {
    const app = await start(t);
    app.answer('login', new Reply(401));
    app.answer('email-code', {});
    const form = await app.form('/#/login', {
      flows: ALL_FLOWS,
      options: { backend: { fields: { email: 'theirs', root: 'user', fixed: { strategy: 'local' } } } },
      fields: { email: 'mine', fixed: { tenant: 'a' } },
      slots:
        '<p slot="fields"><input name="captcha" aria-label="Captcha" required><iframe title="Puzzle"></iframe></p>',
    });
    await form.run(() => (window.frames[0].isSolved = true));
    await form.logIn();
    await form.focusIs('captcha');
    await form.fill({ Captcha: 'x7' });
    await form.logIn();
    await form.focusIs('password');
    assert.deepEqual(app.posted('login'), [
      { strategy: 'local', tenant: 'a', captcha: 'x7', user: { mine: email, password: ADA.password } },
    ]);

    await form.press('Log in by email');
    await form.press('Send me a code');
    await form.focusIs('code');
    assert.deepEqual(app.posted('email-code'), [{ captcha: 'x7', email }]);
    assert.equal(await form.field('Captcha').isVisible(), false);
    await form.press('Send a new code');
    await form.field('Captcha').waitFor();
    assert.equal(await form.run(() => window.frames[0].isSolved), true, 'the frame has started over');
  });

  it('takes a plain no for a wrong password, though it has the shape of a complaint about a field', async (t) => {
    const app = await start(t);
    app.answer('login', new Reply(401, { errors: { detail: 'Unauthorized' } }));
    const form = await app.form('/#/login');
    await form.logIn();
    await form.alerts('Those details are wrong. Check them and try again.');
  });

  it("takes no query of the page's own for a link where the code is typed, and reads a fragment's error", async (t) => {
    const app = await start(t);
    const form = await app.form('/#/reset?lang=de', { flows: { ...ALL_FLOWS, ...BY_CODE } });
    await form.field('Email').waitFor();
    await form.run(() => {
      history.replaceState(null, '', '#/reset#error=access_denied');
      window.formPage.view = 'link';
    });
    await form.alerts(DEAD_LINK);
  });

  it('offers no step that is false, and a choice among second factors', async (t) => {
    const app = await start(t);
    app.answer('login', new Reply(403, { code: 'unverified' }));
    app.answer('two-factor/send', {});
    app.answer('two-factor', TOKENS);
    const flows = {
      passwordReset: { request: false },
      emailVerification: { resend: false },
      twoFactor: { recovery: false, send: {} },
    };
    const form = await app.form('/#/login', { flows, options: { signupUrl: false } });
    await form.logIn();
    await form.alerts('Confirm your email first. Look for our message in your inbox.');
    assert.deepEqual([await form.buttons(), await form.stateOf('Password')], [['Show password', 'Log in'], [false]]);

    app.answer('login', { two_factor: true, methods: ['totp', 'sms', 'recovery_codes'] });
    await form.logIn();
    await form.press('Get a code by text message');
    await form.notices('A code is on its way.');
    assert.deepEqual(await form.buttons(), [
      'Continue',
      'Use your authenticator app',
      'Send a new code',
      'Back to login',
    ]);
    assert.equal(await form.field('Code').getAttribute('inputmode'), 'numeric');
    await form.page.keyboard.type('123456\n');
    await form.shows('home');
    assert.deepEqual(
      [...app.posted('two-factor/send'), ...app.posted('two-factor')],
      [{ method: 'sms' }, { code: '123456', method: 'sms' }],
    );
  });

  it('confirms a signup and resets a password with typed codes', async (t) => {
    const app = await start(t);
    app.answer('signup', new Reply(401, { code: 'unverified' }));
    for (const path of ['verify-email', 'forgot-password']) app.answer(path, {});
    app.answer('reset-password', new Reply(400, { code: 'dead_link' }));
    const form = await app.form('/#/signup', { flows: BY_CODE });
    await form.fill({ Name: 'Ada', Email: email, Password: ADA.password });
    await form.press('Sign up');
    await form.notices('Check your email for the next step.');
    await form.focusIs('code');
    assert.equal(await form.field('Code').getAttribute('inputmode'), null);
    await form.page.keyboard.type('KQ7D\n');
    await form.notices('Your email is confirmed.');
    assert.deepEqual(app.posted('verify-email'), [{ email, code: 'KQ7D' }]);

    await form.press('Forgot your password?');
    await form.press('Send me a code');
    await form.fill({ Code: 'M2XA', Password: 'new one' });
    await form.press('Save password');
    await form.alerts('That code is wrong or has expired.');
    await form.focusIs('code');
    app.answer('reset-password', {});
    await form.press('Save password');
    await form.notices('Your password has been changed.');
    assert.deepEqual(app.posted('reset-password')[1], { email, code: 'M2XA', password: 'new one' });
  });

  it('keeps a link in the address until it is accepted, and does not blame it for a weak password', async (t) => {
    const app = await start(t);
    app.answer('reset-password', new Reply(400, { new_password: ['Too common.'] }));
    const form = await app.form('/#/reset?token=a+b/c', { flows: ALL_FLOWS });
    await form.fill({ Password: 'abc' });
    await form.press('Save password');
    await form.alerts('Too common.');
    assert.deepEqual(await form.stateOf('Password'), [true, 'Too common.']);
    assert.match(form.page.url(), /token=/);

    app.answer('reset-password', TOKENS);
    await form.press('Save password');
    await form.shows('home');
    assert.deepEqual(app.posted('reset-password')[1], { token: 'a+b/c', password: 'abc' });
    await form.page.goBack();
    await form.shows('Reset your password');
    assert.doesNotMatch(form.page.url(), /token=/);
  });

  it('takes a link from its bindable, and claims no login for a user who was signed in anyway', async (t) => {
    const app = await start(t);
    app.answer('verify-email', new Reply(400));
    const form = await app.form('/#/verify', { flows: ALL_FLOWS, attributes: 'link.bind="{ key: team }"' });
    await form.call('setToken', 't0', true);
    await form.press('Confirm');
    await form.alerts(DEAD_LINK);
    await form.run(() => (window.formPage.team = 'red'));
    await form.alerts();
    app.answer('verify-email', {});
    await form.press('Confirm');
    await form.shows('All done');
    assert.deepEqual(app.posted('verify-email'), [{ key: 'blue' }, { key: 'red' }]);
  });

  it('blames neither the password nor an expiry when a cookie login gives no session', async (t) => {
    const app = await start(t);
    app.answer('login', {});
    app.site.on('GET /auth/me', new Reply(401));
    const form = await app.form('/#/login', { options: { session: 'cookie' } });
    for (const profile of [new Reply(401, { message: 'Who are you?' }), new Reply(200, 'null')]) {
      app.site.on('GET /auth/me', profile);
      await form.logIn();
      await form.alerts('Something went wrong. Please try again.');
    }
  });

  it('says that the session has ended after an expiry, and not after a logout', async (t) => {
    const app = await start(t);
    app.site.on('GET /auth/me', new Reply(401));
    const form = await app.form('/#/orders', { options: { logoutOnInvalidToken: true, logoutRedirect: '/login' } });
    await form.call('setToken', 't0');
    await form.shows('orders');
    await form.call('getMe');
    await form.shows('Log in');
    await form.alerts('Your session has ended. Please log in again.');
    await form.call('setToken', 't1');
    await form.shows('orders');
    await form.call('logout');
    await form.shows('Log in');
    await form.alerts();
  });

  it('has one button where the server has a login page', async (t) => {
    const app = await start(t);
    app.site.on('GET /auth/me', new Reply(401));
    app.site.on('GET /start', '<h1>Server</h1>');
    const form = await app.form('/#/login', { flows: ALL_FLOWS, options: { session: 'cookie' }, hasLoginPage: true });
    assert.deepEqual([await form.labels(), await form.buttons()], [[], ['Log in']]);
    await form.press('Log in');
    await form.page.getByRole('heading', { name: 'Server' }).waitFor();
  });

  it("adds the app's classes, and keeps a complaint when they change", async (t) => {
    const app = await start(t);
    app.answer('login', new Reply(400, { errors: { email: ['Unknown.'] } }));
    const providers = Object.fromEntries(['google', 'github', 'apple'].map((name) => [name, { clientId: 'c' }]));
    const attributes = `classes.bind="{ input: team, invalid: 'bad', alert: 'box', button: 'plain' }" texts.bind="{ accountTitle: 'x', dialogTitle: 'y' }"`;
    const form = await app.form('/#/login', { attributes, options: { providers } });
    await form.logIn();
    await becomes(() => form.field('Email').getAttribute('class'), 'blue bad');
    await form.run(() => (window.formPage.team = 'red'));
    await becomes(() => form.field('Email').getAttribute('class'), 'red bad');
    assert.deepEqual(await form.stateOf('Email'), [true, 'Unknown.']);
    assert.equal(await form.page.locator('.box').count(), 0, 'an empty alert has a box');
    assert.equal(
      await form.button('Continue with GitHub').and(form.page.locator('.plain[data-provider=github]')).textContent(),
      'GitHub',
    );
    assert.deepEqual(
      (await form.run(() => window.app.logged())).filter((line) => line.includes('auth-form')),
      [],
    );
  });

  it('keeps its focus, its level and its unseen line in a shadow root', async (t) => {
    const app = await start(t);
    const form = await app.form('/#/login');
    await form.run(() => (window.formPage.shown = false));
    await form.page.locator('auth-form').waitFor({ state: 'detached' });
    await form.run(() => {
      const root = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' });
      root.append(document.createElement('h1'), document.querySelector('main'));
      window.formPage.shown = true;
    });
    await form.page.getByRole('heading', { level: 2, name: 'Log in' }).waitFor();
    await form.field('Email').focus();
    await form.run(() => (window.formPage.texts = { email: 'E-Mail' }));
    await form.field('E-Mail').and(form.page.locator(':focus')).waitFor();
    assert.equal(
      await form.page.locator('[aria-live]').evaluate((line) => getComputedStyle(line).clipPath),
      'inset(50%)',
    );
  });
});
