// The real django-allauth wants the password again for a change, once the login is five minutes old.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startApp, VERSIONS } from '../backends/journey/visitor.js';
import allauth, { allauthWith, BY_EMAIL } from './allauth.backend.js';

const source = `
  import { signInAgain } from 'aurelia-signin/again';
  import { allauth } from 'aurelia-signin/backends';
  export const backend = allauth({ twoFactor: true });
  export const options = { features: [signInAgain()] };`;

test("<auth-dialog> meets allauth's demand for the password", async (t) => {
  const visitOn = await startApp(t, {
    ...allauth,
    source,
    start: allauthWith({ ...BY_EMAIL, ACCOUNT_REAUTHENTICATION_REQUIRED: true }),
  });
  for (const version of Object.keys(VERSIONS)) {
    const visitor = await visitOn(version);
    const { page, server } = visitor;
    const dialog = page.getByRole('dialog');

    async function answer(password) {
      await dialog.getByLabel('Password', { exact: true }).fill(password);
      await dialog.getByRole('button', { name: 'Continue' }).click();
    }

    await t.test(`${version}: the app's own request waits, and goes out once the password is right`, async () => {
      await visitor.afresh();
      const user = await visitor.addUser();
      await visitor.logIn(user);
      await visitor.visit('/account');
      await visitor.button('Set up').waitFor();
      await server.skip(600);
      const change = () =>
        visitor.run(async (url) => {
          const body = JSON.stringify({ email: `king+${Date.now()}@example.com` });
          return (await window.app.http.fetch(url, { method: 'POST', body })).status;
        }, `${server.url}/_allauth/browser/v1/account/email`);

      const givenUp = change();
      await dialog.getByRole('button', { name: 'Cancel' }).click();
      assert.deepEqual([await givenUp, await visitor.signedIn()], [401, true]);

      const waiting = change();
      await answer('Wr0ng-horse!');
      await visitor.isTold(/^That password is wrong/);
      await answer(user.password);
      assert.equal(await waiting, 200);
      await dialog.waitFor({ state: 'detached' });
      assert.deepEqual(await visitor.published('auth:expired'), []);
    });
  }
});
