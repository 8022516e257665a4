// A visitor's first look, the signup, and the confirmation of the address.
import assert from 'node:assert/strict';
import { becomes } from './patience.js';

export const WEAK_PASSWORD = 'x1';
const RESEND = 'Need to confirm your email?';

/** The same link, with other secrets of the same form. */
export function forged(link) {
  const url = new URL(link);
  const changed = (value) => value.replace(/[a-z\d](?=.{5}$)/i, (letter) => (letter === 'a' ? 'b' : 'a'));
  for (const [name, value] of [...url.searchParams]) {
    if (!value.includes('@')) url.searchParams.set(name, changed(value) === value ? `${value}0` : changed(value));
  }
  return url.href;
}

export async function signupSteps(step, visitor) {
  const { has, says, page, visit, press, offers, isTold } = visitor;

  const sendSignup = (user, password = user.password) =>
    visitor.submit({ Name: user.name, Username: user.username, Email: user.email, Password: password });

  async function openSignup() {
    await visit('/orders');
    await press('Create an account');
    await visitor.button('Sign up').waitFor();
  }

  async function signUp(user) {
    await openSignup();
    await sendSignup(user);
  }

  /** The user is sent to the mail, by a notice or by a step for its code. */
  async function isSentToMail() {
    await becomes(() => page.locator('auth-form').innerText(), /check your (e?mail|inbox)/i);
    assert.deepEqual([await visitor.marked(), await visitor.signedIn()], [[], false]);
    assert.doesNotMatch(await visitor.told(), /wrong/);
  }

  async function confirmWith({ link, code }) {
    if (link) {
      await visit(link);
      // A link to the server is confirmed by the visit.
      if (!(await page.locator('auth-form').count()) || !page.url().includes('/verify')) return;
      await press('Confirm');
    } else {
      await visitor.submit({ Code: code });
    }
    await becomes(async () => (await visitor.signedIn()) || /is confirmed/.test(await visitor.told()), true);
  }

  await step('a visitor is offered what the backend has, and nothing else', [], async () => {
    await visit('/login');
    await page.locator('auth-form button').first().waitFor();
    const offered = [await offers('Create an account'), await offers('Forgot your password?')];
    assert.deepEqual(offered, [has('signup'), has('reset')]);
    assert.equal(await visitor.input('Password').count(), has('loginPage') ? 0 : 1);
    assert.deepEqual([await visitor.told(), await visitor.published('auth:error')], ['', []]);
    await visitor.isOut();
  });

  await step('a weak password is refused, and it alone is marked', ['signup', 'weakPassword'], async () => {
    await openSignup();
    await sendSignup(visitor.newUser(), WEAK_PASSWORD);
    await isTold(says.weak);
    assert.deepEqual(await visitor.marked(), ['Password']);
  });

  await step('a taken address does not sign in', ['signup'], async () => {
    const taken = await visitor.addUser();
    await signUp({ ...taken, password: 'An0ther-horse!' });
    if (says.taken) await isTold(says.taken);
    else await (has('confirm') ? isSentToMail() : isTold(/^If that address is new/));
    assert.ok(!(await visitor.marked()).includes('Password'), 'the password is blamed');
    await visitor.isOut();
  });

  if (!has('confirm')) {
    await step('a signup signs in, or says that the account is made', ['signup'], async () => {
      const user = visitor.newUser();
      await signUp(user);
      const isMade = async () => /account has been created\.$/.test(await visitor.told());
      await becomes(async () => (await visitor.signedIn()) || isMade(), true);
      if (!(await visitor.signedIn())) await visitor.tryLogin(user);
      await visitor.isIn();
    });
  }

  await step('a signup leads to the mail, which confirms the address', ['signup', 'confirm'], async () => {
    const user = visitor.newUser();
    const mail = await visitor.mailFrom(user, () => signUp(user));
    await isSentToMail();
    if (mail.link && new URL(mail.link).origin === new URL(page.url()).origin) {
      await visit(forged(mail.link));
      await press('Confirm');
      await isTold(/^This link has expired/);
      assert.equal(await offers('Get a new link'), has('resend'));
    }
    await confirmWith(mail);
    await visitor.afresh();
    await visitor.logIn(user);
  });

  async function tryUnconfirmed() {
    const user = visitor.newUser();
    const { link } = await visitor.mailFrom(user, () => signUp(user));
    await isSentToMail();
    await visitor.afresh();
    await visit('/login');
    await visitor.tryLogin(user);
    await isTold(says.unverified);
    await visitor.isOut();
    // Where the mail has a code, that link leads to its input.
    assert.equal(await offers(RESEND), has('resend') || !link);
    return user;
  }

  if (!has('resend')) await step('an unconfirmed address cannot log in', ['confirm'], tryUnconfirmed);

  await step('an unconfirmed address cannot log in, and gets its mail again', ['confirm', 'resend'], async () => {
    const user = await tryUnconfirmed();
    await press(RESEND);
    const mail = await visitor.mailFrom(user, () => visitor.submit({ Email: user.email }));
    await isTold(/on its way/);
    await confirmWith(mail);
    await visitor.afresh();
    await visitor.logIn(user);
  });
}
