// The ways into better-auth that the journey does not take.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addAuthenticator } from '../support/authenticator.js';
import { withBearer, withCookies } from './better-auth.backend.js';
import { startApp } from './journey/visitor.js';

const source = `
  import { betterAuth } from 'aurelia-signin/backends';
  import { passkeys } from 'aurelia-signin/passkeys';
  export const backend = betterAuth({ emailLogin: true, passkeys: true });
  export const options = { features: [passkeys()] };`;

test('betterAuth() on the real server', async (t) => {
  const visitor = await (await startApp(t, { ...withCookies, source }))('Aurelia 2');
  const user = await visitor.addUser();

  await t.test('a mailed code logs in, after a wrong one', async () => {
    await visitor.visit('/orders');
    await visitor.press('Log in by email');
    const { code } = await visitor.mailFrom(user, () => visitor.submit({ Email: user.email }));
    await visitor.input('Code').waitFor();
    await visitor.submit({ Code: `${code}0` });
    await visitor.isTold(/^That code is wrong/);
    await visitor.submit({ Code: code });
    await visitor.isIn();
  });

  await t.test('a passkey is registered, and logs in', async () => {
    await addAuthenticator(visitor.page);
    assert.equal((await visitor.call('Passkeys.register', 'Laptop')).error, undefined);
    await visitor.afresh();
    // The form offers it in the autofill, which this authenticator answers at once.
    await visitor.visit('/orders');
    await visitor.isIn();
  });
});

test('betterAuth({ cookies: false }) ends a session whose profile has become null', async (t) => {
  const visitor = await (await startApp(t, withBearer))('Aurelia 1');
  await visitor.logIn(await visitor.addUser());
  visitor.server.endSessions();
  await visitor.call('getMe');
  await visitor.isTold(/^Your session has ended/);
});
