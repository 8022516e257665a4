import assert from 'node:assert/strict';
import { it } from 'node:test';
import { becomes } from '../e2e/support/checks.js';
import { Reply } from '../support/site.js';
import { ADA, onBothVersions, TOKENS } from './form-app.js';

const NO_EMAIL = 'Enter an email such as name@example.com.';
const WRONG = 'Those details are wrong. Check them and try again.';
const FAILED = 'Something went wrong. Please try again.';

const autocompletes = (form) =>
  form.run(() => [...document.querySelectorAll('[autocomplete]')].map((input) => input.getAttribute('autocomplete')));

onBothVersions((start) => {
  it('marks what is missing, sends nothing, and takes the marks away again', async (t) => {
    const app = await start(t);
    app.answer('login', new Reply(401));
    const form = await app.form('/#/login');
    assert.deepEqual(await autocompletes(form), ['username', 'current-password']);
    await form.fill({ Email: 'nope' });
    await form.press('Log in');
    await form.alerts(NO_EMAIL, 'Enter your password.');
    await form.focusIs('email');
    assert.deepEqual(await form.stateOf('Email'), [true, NO_EMAIL]);
    assert.deepEqual(app.posted('login'), []);

    await form.logIn({ email: 'zoë@bücher.example', password: 'x' });
    await form.alerts(WRONG);
    assert.deepEqual(await form.stateOf('Password'), [true, WRONG]);
    assert.deepEqual(app.posted('login'), [{ email: 'zoë@bücher.example', password: 'x' }]);
  });

  it('shows that it waits, sends once, and keeps what was typed on a failure', async (t) => {
    const app = await start(t);
    const held = [];
    app.answer('login', () => new Promise((release) => held.push(release)));
    const form = await app.form('/#/login');
    await form.press('Show password');
    assert.equal(await form.field('Password').getAttribute('type'), 'text');
    await form.button('Hide password').waitFor();
    await form.logIn();
    await form.page.locator('button[aria-busy=true]').waitFor();
    assert.equal(await form.page.locator('[aria-live]').textContent(), 'Please wait.');
    assert.equal(await form.field('Password').getAttribute('type'), 'password');
    await form.field('Password').press('Enter');
    await form.press('Log in');
    await form.press('Create an account');
    await becomes(() => held.length, 1);

    held[0](new Reply(401, { message: '<b>No</b> ${1 + 1}.' }));
    await form.alerts('<b>No</b> ${1 + 1}.');
    await form.focusIs('password');
    assert.equal(await form.page.locator('[aria-busy]').count(), 0);
    app.answer('login', TOKENS);
    await form.page.keyboard.press('Enter');
    await form.shows('home');
    assert.deepEqual(app.posted('login'), [ADA, ADA]);
  });

  it("gives each failure in the backend's words or its own, never a code or a page", async (t) => {
    const app = await start(t);
    const form = await app.form('/#/login');
    for (const [status, body, ...expected] of [
      [401, { detail: 'No active account.' }, 'No active account.'],
      [401, { detail: 'Failed', message: 'error.http.401' }, WRONG],
      [401, { detail: 'LockedOut' }, FAILED],
      [401, { code: 'PASSWORD_EXPIRED' }, FAILED],
      [401, { error: 'invalid_client' }, FAILED],
      [400, { error: 'invalid_grant' }, WRONG],
      [409, { status: 409 }, FAILED],
      [403, '<!doctype html><title>CSRF</title>', FAILED],
      [401, { code: 'wrong_credentials', message: 'No.' }, WRONG],
      [403, { code: 'locked', message: 'No.' }, 'This account is locked. Try again later, or ask for help.'],
      [400, { message: ['email must be known', 'Try again!'] }, 'email must be known. Try again!'],
      [400, { username: ['This field is required.'] }, 'username: This field is required.'],
      [400, { errors: { Email: ['taken'] } }, 'Check this entry.'],
      [400, { message: `No such row\n${'    at Login.run (login.js:1)\n'.repeat(5000)}`, code: 'E42' }, FAILED],
      [400, { message: 'Far too long. '.repeat(20_000) }, `${'Far too long. '.repeat(21)}Far…`],
      [400, 'Not today.', 'Not today.'],
      [404, { message: 'No such route.' }, FAILED],
      [400, { error: { message: 'Invalid identifier' } }, 'Invalid identifier'],
      [400, { errors: [{ message: 'Not so.' }, { message: 'Nor so.' }] }, 'Not so. Nor so.'],
      [400, { errors: { TooShort: ['Too short.'] } }, 'Too short.'],
      [400, { non_field_errors: ['密码错误'] }, '密码错误'],
      [400, { ...ADA, data: ADA }, WRONG],
      [422, { message: 'Unknown. (and 1 more)', errors: { email: ['Unknown.'] } }, 'Unknown.'],
      [400, { message: 'Not saved.', data: { password: { message: 'Too old.' } } }, 'Too old.'],
      [400, { email: ['Is blank.'] }, 'Is blank.'],
      [429, { message: 'ThrottlerException: Too Many Requests' }, 'Too many tries. Wait a little and try again.'],
      [502, '<h1>Bad gateway</h1>', FAILED],
      [503, { message: 'Table users is missing.' }, FAILED],
      [200, { message: 'No token here.' }, FAILED],
    ]) {
      app.answer('login', new Reply(status, body));
      await form.logIn();
      await form.alerts(...expected);
    }
    await form.page.route('**/auth/login', (route) => route.abort());
    await form.logIn();
    await form.alerts('The server cannot be reached. Check your connection and try again.');
    assert.deepEqual(await form.stateOf('Password'), [false]);
  });

  it("signs up with the app's own fields, and shows its logo and footer", async (t) => {
    const app = await start(t);
    const slots = `<p slot="logo">Logo</p><p slot="footer">Team \${team}</p>
      <div slot="signup" class="auth-field"><label for="team">Team</label><input id="team" name="team" value.bind="team"></div>
      <label slot="signup" class="auth-check"><input type="checkbox" name="terms" required> Agree</label>`;
    const form = await app.form('/#/login', { slots, texts: { newPasswordHint: 'Make it long.' } });
    assert.match(await form.page.locator('auth-form').innerText(), /^Logo\s+Log in[^]*Team blue$/);
    assert.deepEqual(await form.labels(), ['Email', 'Password', 'Remember me']);
    await form.fill({ Email: ADA.email, Password: 'for the login' });
    await form.press('Create an account');
    await form.focusIs('displayName');
    assert.deepEqual(await autocompletes(form), ['name', 'username', 'new-password']);
    assert.equal(await form.field('Password').inputValue(), '');
    await form.fill({ Name: 'Ada', Password: ADA.password, Team: 'red' });
    await form.page.getByText('Team red').waitFor();
    await form.press('Sign up');
    await form.focusIs('terms');

    await form.field('Agree').check();
    app.answer('signup', new Reply(400, { message: 'Weak. Full.', fields: { password: 'Weak.', team: 'Full.' } }));
    await form.press('Sign up');
    await form.alerts('Weak.', 'Full.');
    assert.deepEqual(await form.stateOf('Password'), [true, 'Weak.', 'Make it long.']);
    assert.deepEqual(await form.stateOf('Team'), [true, 'Full.']);
    assert.deepEqual(await form.stateOf('Agree'), [false]);
    app.answer('signup', TOKENS);
    await form.press('Sign up');
    await form.shows('home');
    assert.deepEqual(app.posted('signup')[1], { ...ADA, displayName: 'Ada', team: 'red', terms: true });
  });

  it('says that the account is there when signup does not sign in, and offers its mail again', async (t) => {
    const app = await start(t);
    app.answer('signup', {});
    app.answer('verify-email/resend', {});
    const form = await app.form('/#/signup', { options: { loginOnSignup: false }, flows: { emailVerification: true } });
    await form.fill({ Name: 'Ada', Email: ADA.email, Password: ADA.password });
    await form.press('Sign up');
    await form.notices('Your account has been created. Check your email to confirm it.');
    await form.focusIs('password');
    await form.press('Need to confirm your email?');
    await form.press('Send me a link');
    await form.notices('If ada@example.test has an account, an email is on its way.');
    assert.deepEqual(app.posted('verify-email/resend'), [{ email: ADA.email }]);
  });

  it('posts under the keys in `fields`', async (t) => {
    const app = await start(t);
    const fields = { username: 'user', identifier: 'who', email: 'mail', password: 'pw', passwordConfirmation: 'pw2' };
    const form = await app.form('/#/login', { fields: { ...fields, displayName: false, remember: 'stay' } });
    await form.fill({ Username: 'ada', Password: 'secret' });
    await form.press('Log in');
    await form.alerts(FAILED);
    await form.press('Create an account');
    assert.deepEqual(await autocompletes(form), ['username', 'email', 'new-password']);
    await form.fill({ Email: ADA.email, Password: 'secret' });
    await form.run(() => (window.formPage.fields = { ...window.formPage.fields, root: 'new' }));
    await form.press('Sign up');
    await form.alerts(FAILED);
    assert.deepEqual(app.posted('login'), [{ who: 'ada', pw: 'secret', stay: true }]);
    assert.deepEqual(app.posted('signup'), [{ new: { user: 'ada', mail: ADA.email, pw: 'secret', pw2: 'secret' } }]);
  });

  for (const options of [{ storage: 'memory' }, { session: 'cookie' }]) {
    it(`leaves out "Remember me" with ${JSON.stringify(options)}, where it would do nothing`, async (t) => {
      const app = await start(t);
      app.site.on('GET /auth/me', new Reply(401));
      const form = await app.form('/#/login', { options });
      assert.deepEqual(await form.labels(), ['Email', 'Password']);
    });
  }

  it('follows its bindables, keeping what was typed and the focus', async (t) => {
    const app = await start(t);
    const form = await app.form('/#/login');
    await form.fill({ Email: ADA.email, Password: ADA.password });
    await form.run(() => (window.formPage.texts = { password: '<i>Passwort</i>', toSignup: '', email: undefined }));
    assert.equal(await form.field('<i>Passwort</i>').inputValue(), ADA.password);
    await form.focusIs('password');
    assert.deepEqual(await form.buttons(), ['Show password', 'Log in']);
    await form.run(() => (window.formPage.view = 'signup'));
    await form.shows('Create an account');
    assert.equal(await form.field('Email').inputValue(), ADA.email);
  });

  it('starts afresh when it is put back in the page, and takes an h2 beside an h1', async (t) => {
    const app = await start(t);
    const form = await app.form('/#/signup', { slots: '<label slot="signup">Team<input name="team"></label>' });
    await form.fill({ Password: ADA.password });
    await form.run(() => (window.formPage.shown = false));
    await form.page.locator('auth-form').waitFor({ state: 'detached' });
    await form.run(() => document.body.prepend(document.createElement('h1')));
    await form.run(() => (window.formPage.shown = true));
    await form.page.getByRole('heading', { level: 2, name: 'Create an account' }).waitFor();
    assert.deepEqual(await form.labels(), ['Name', 'Email', 'Password', 'Team']);
    assert.equal(await form.field('Password').inputValue(), '');
  });

  it('says so where no page follows a login, and is back after the logout', async (t) => {
    const app = await start(t);
    app.answer('login', TOKENS);
    const form = await app.form('/#/login', { options: { loginRedirect: null, logoutRedirect: null } });
    await form.logIn();
    await form.focusIs('You are logged in');
    assert.deepEqual(await form.buttons(), []);
    await form.call('logout');
    assert.equal(await form.field('Password').inputValue(), '');
  });

  it('names a wrong bindable in the log, and still shows the login', async (t) => {
    const app = await start(t);
    const form = await app.form('/#/reset?token=t', { attributes: 'texts.bind="{ emial: 1 }" fields="username"' });
    await form.shows('Log in');
    await form.run(() => (window.formPage.view = 'register'));
    await becomes(
      () => form.run(() => window.app.logged()),
      [
        '<auth-form> has no texts named emial.',
        '<auth-form> takes fields as an object. Write fields.bind.',
        'AuthError [config]: <auth-form view="reset"> needs account({ passwordReset: true }). Add it to the option features.',
        "AuthError [config]: <auth-form>'s view must be 'login' or 'signup' or 'reset' or 'verify' or 'link'.",
      ],
    );
  });
});
