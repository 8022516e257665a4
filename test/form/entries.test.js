import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Reply } from '../support/site.js';
import { ADA, ALL_FLOWS, APPS, formApp, providerOf, TOKENS } from './form-app.js';

for (const [name, entry] of Object.entries(APPS)) {
  describe(`<auth-form> on ${name}`, () => {
    it('shows a password and nothing else where the app has turned nothing on', async (t) => {
      const app = await formApp(t, entry);
      app.answer('login', TOKENS);
      const form = await app.form('/#/orders', { attributes: '' });
      assert.deepEqual(await form.labels(), ['Email', 'Password', 'Remember me']);
      assert.deepEqual(await form.buttons(), ['Show password', 'Log in']);
      await form.logIn({ ...ADA, email: ` ${ADA.email} ` });
      await form.shows('orders');
      assert.deepEqual(app.posted('login'), [ADA]);
      assert.equal(await form.run(() => localStorage.aurelia_token), 't1');
    });

    it("shows each flow and the app's own providers, and takes a popup through a second factor", async (t) => {
      const app = await formApp(t, entry);
      app.answer('acme', { two_factor: true, challenge: 'c1' });
      app.answer('two-factor', TOKENS);
      const providers = { acme: await providerOf(app), github: { clientId: 'c' } };
      const form = await app.form('/#/orders', { flows: ALL_FLOWS, options: { providers } });
      assert.deepEqual((await form.buttons()).sort(), [
        'Continue with Acme',
        'Continue with GitHub',
        'Create an account',
        'Forgot your password?',
        'Log in',
        'Log in by email',
        'Show password',
      ]);
      await form.field('Remember me').uncheck();
      await form.press('Continue with Acme');
      await form.fill({ Code: '123 456' });
      await form.press('Continue');
      await form.shows('orders');
      assert.deepEqual(app.posted('two-factor'), [{ code: '123456', challenge: 'c1' }]);
      assert.deepEqual(await form.run(() => [localStorage.aurelia_token, sessionStorage.aurelia_token]), [
        undefined,
        't1',
      ]);
    });

    it("posts a mail link's fields as they were written, and only after a click", async (t) => {
      const app = await formApp(t, entry);
      app.answer('email-code/verify', new Reply(200, TOKENS));
      const fields = { token: 'a+b/c=&d%41#é(1)', email: 'a+b@example.test' };
      const form = await app.form(`/#/link?${new URLSearchParams(fields)}`, { flows: ALL_FLOWS });
      await form.button('Log in').waitFor();
      assert.deepEqual(app.posted('email-code/verify'), []);
      await form.press('Log in');
      await form.shows('home');
      assert.deepEqual(app.posted('email-code/verify'), [fields]);
    });
  });
}
