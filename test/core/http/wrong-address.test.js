import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { Reply } from '../../support/site.js';

test('a wrong address reaches the console of an app with no log sink, and a wrong password does not', async (t) => {
  const world = await browserApp(t);
  world.site.on('POST /auth/login', new Reply(401));
  const tab = await world.open('/', { signupUrl: '/auth/singup' });
  const lines = await tab.run(async () => {
    const seen = [];
    const { error } = console;
    console.error = (line) => seen.push(line);
    await window.app.auth.login('a', 'wrong').catch(() => undefined);
    await window.app.auth.signup('Ada', 'a', 'b').catch(() => undefined);
    console.error = error;
    return seen;
  });
  assert.equal(lines.length, 1);
  assert.match(lines[0], /\/auth\/singup answered 404\. Check baseUrl/);
});
