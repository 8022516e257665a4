import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inTheForm, onItsOwnPage } from './auth-js.backend.js';
import { journey } from './journey/index.js';
import { startApp } from './journey/visitor.js';

journey(inTheForm, { on: ['Aurelia 2'] });
journey(onItsOwnPage, { on: ['Aurelia 1'] });

test('Auth.js: a wrong password is refused though the browser still has a session', async (t) => {
  const visitor = await (await startApp(t, inTheForm))('Aurelia 2');
  const user = await visitor.addUser();
  await visitor.logIn(user);
  const { error } = await visitor.call('login', user.email, 'wrong');
  assert.equal(error?.reason, 'wrong_credentials');
  assert.equal((await visitor.call('login', user.email, user.password)).error, undefined);
});
