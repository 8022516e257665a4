// What a signed-in user does in <auth-account>.
import assert from 'node:assert/strict';
import { scanQrCode } from '../../support/qr-code.js';
import { PARTS } from './flows.js';
import { renew, WRONG_PASSWORD } from './login-steps.js';
import { becomes } from './patience.js';
import { freshCode, NEW_PASSWORD, reachCodeStep, useRecoveryCode } from './recovery-steps.js';

const HEADINGS = {
  editProfile: 'Profile',
  changeEmail: 'Email',
  changePassword: 'Password',
  setUpFactor: 'Two-step login',
  passkeys: 'Passkeys',
  sessions: 'Devices',
  deleteAccount: 'Delete account',
};
const SAVED = /^Your changes have been saved/;
const WRONG = /^That password is wrong/;

export async function accountSteps(step, visitor) {
  const { server, has, says, page, isTold } = visitor;
  if (!Object.keys(PARTS).some(has)) return;

  async function openAccount(user) {
    await visitor.logIn(user);
    await visitor.visit('/account');
    await page.locator('.auth-section').first().waitFor();
  }

  function sectionOf(part) {
    const scope = page.locator('section', { has: page.getByRole('heading', { name: HEADINGS[part], exact: true }) });
    const input = (label) => scope.getByLabel(label, { exact: true });
    const button = (name) => scope.getByRole('button', { name, exact: true });
    return {
      scope,
      input,
      button,
      press: (name) => button(name).click(),
      /** Fills in those of these inputs that the question has, and sends it. */
      async answer(values) {
        await scope.locator('form').waitFor();
        for (const [label, value] of Object.entries(values))
          if (await input(label).count()) await input(label).fill(value);
        await scope.locator('.auth-submit').click();
      },
    };
  }

  /** Either the session outlives the change for good, or the user is asked at once and not at the next renewal. */
  async function outlivesOrEndsNow(words) {
    if (server.endsAtChange) {
      await isTold(/^Your session has ended/);
      return visitor.isOut();
    }
    if (words) await isTold(words);
    if (has('renewal')) await renew(visitor);
    assert.equal(await visitor.fetch(server.api), 200);
  }

  await step('the account page has what the backend has, and nothing else', [], async () => {
    await openAccount(await visitor.addUser());
    await becomes(visitor.openRequests, []);
    const expected = Object.entries(HEADINGS).flatMap(([part, heading]) => (has(part) ? heading : []));
    assert.deepEqual(await page.locator('.auth-section > .auth-heading').allTextContents(), expected);
    assert.deepEqual([await visitor.told(), await visitor.published('auth:error')], ['', []]);
  });

  await step('a new name is saved', ['editProfile'], async () => {
    await openAccount(await visitor.addUser());
    await sectionOf('editProfile').answer({ Name: 'Ada <King>' });
    await isTold(SAVED);
    await visitor.reload();
    await becomes(() => sectionOf('editProfile').input('Name').inputValue(), 'Ada <King>');
  });

  await step('a new address is in force, or its mail is on the way', ['changeEmail'], async () => {
    const user = await visitor.addUser();
    const { email } = visitor.newUser();
    await openAccount(user);
    const section = sectionOf('changeEmail');
    await section.press('Change email');
    await section.answer({ 'New email': email, Password: user.password });
    if (server.endsAtNewAddress) {
      await isTold(/^Your session has ended/);
      return visitor.logIn({ ...user, email });
    }
    await isTold(says.emailChanged);
    if (says.emailChanged.test('Your changes have been saved.')) await section.scope.getByText(email).waitFor();
    else await becomes(async () => (await server.mails(email)).length > 0, true);
  });

  await step('the password is changed, after a wrong one', ['changePassword'], async () => {
    const user = await visitor.addUser();
    await openAccount(user);
    const section = sectionOf('changePassword');
    const change = (current) => section.answer({ 'Current password': current, 'New password': NEW_PASSWORD });
    await section.press('Change password');
    if (await section.input('Current password').count()) {
      await change(WRONG_PASSWORD);
      await isTold(says.wrongPassword ?? WRONG);
      assert.equal(await visitor.fetch(server.api), 200);
    }
    await change(user.password);
    await outlivesOrEndsNow(/^Your password has been changed/);
    await visitor.afresh();
    await visitor.logIn({ ...user, password: NEW_PASSWORD });
  });

  /** Gives the secret of the QR code, and the recovery codes that the page shows. */
  async function setUpFactor(user) {
    const section = sectionOf('setUpFactor');
    // Where reading the factor's state is a post, that waits for a click of its own.
    const first = section.scope.getByRole('button');
    if ((await first.textContent()) !== 'Set up') await first.click();
    await section.press('Set up');
    await section.scope.locator('form').waitFor();
    if (await section.input('Password').count()) {
      await section.answer({ Password: WRONG_PASSWORD });
      await isTold(WRONG);
      await section.answer({ Password: user.password });
    }
    const secret = new URL(await scanQrCode(section.scope.getByRole('img'))).searchParams.get('secret');
    await section.answer({ Code: await freshCode(secret) });
    if (!has('recoveryCode')) {
      await isTold(SAVED);
      return { secret };
    }
    await section.button('Done').waitFor();
    const recoveryCodes = await section.scope.locator('.auth-codes code').allTextContents();
    await section.press('Done');
    await outlivesOrEndsNow();
    return { secret, recoveryCodes };
  }

  await step('a second factor is set up by its QR code, logs in, and is turned off', ['setUpFactor'], async () => {
    const user = await visitor.addUser();
    await openAccount(user);
    const { secret, recoveryCodes } = await setUpFactor(user);
    if (recoveryCodes) {
      await visitor.afresh();
      await useRecoveryCode(visitor, user, recoveryCodes[0]);
      await visitor.isIn();
    }
    await visitor.afresh();
    await reachCodeStep(visitor, user);
    await visitor.submit({ Code: await freshCode(secret) });
    await visitor.isIn();

    await visitor.visit('/account');
    const section = sectionOf('setUpFactor');
    await section.button('Manage').or(section.button('Turn off')).waitFor();
    if (await section.button('Manage').count()) await section.press('Manage');
    await section.press('Turn off');
    await section.answer({ Password: user.password, Code: await freshCode(secret) });
    await isTold(/^Your (changes have been saved|session has ended)/);
    await visitor.afresh();
    await visitor.logIn(user);
  });

  await step("another device's session is ended, and this one stays", ['sessions'], async () => {
    const user = await visitor.addUser();
    await visitor.logIn(user);
    const otherDevice = await visitor.copyCredentials();
    await visitor.afresh();
    await openAccount(user);
    const rows = sectionOf('sessions').scope.getByRole('listitem');
    await becomes(() => rows.count(), 2);
    await rows.filter({ hasNotText: 'This device' }).getByRole('button').click();
    await isTold(/^That device has been logged out/);
    assert.equal(await visitor.fetch(server.api), 200);

    await visitor.returnWith(otherDevice);
    if (has('renewal') && (await visitor.signedIn())) await renew(visitor);
    await visitor.isOut();
  });

  await step('a passkey is added, listed and removed', ['passkeys'], async () => {
    await openAccount(await visitor.addUser());
    const section = sectionOf('passkeys');
    await visitor.withAuthenticator(async () => {
      await section.press('Add a passkey');
      await section.answer({ 'Name of the passkey': 'Laptop' });
      await section.press('Remove: Laptop');
    });
    await section.answer({});
    await isTold(SAVED);
    await visitor.visit('/account');
    await section.scope.getByText('You have no passkeys yet.').waitFor();
  });

  await step('the account is deleted, which is a logout', ['deleteAccount'], async () => {
    const user = await visitor.addUser();
    await openAccount(user);
    const section = sectionOf('deleteAccount');
    await section.press('Delete account');
    await section.answer({ Password: user.password });
    await visitor.shows('home');
    await visitor.isOut();
    await visitor.visit('/login');
    await visitor.tryLogin(user);
    await isTold(says.wrongLogin);
  });
}
