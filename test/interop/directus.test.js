import { test } from 'node:test';
import { journey } from '../backends/journey/index.js';
import { startApp } from '../backends/journey/visitor.js';
import directus, { withoutConfirmation } from './directus.backend.js';

journey(directus);
journey(withoutConfirmation, { on: ['Aurelia 2'] });

test("a signup's verification_url leads to the app, whose form confirms the address once", async (t) => {
  const visitor = await (await startApp(t, directus))('Aurelia 2');
  const { email, password } = visitor.newUser();
  const fields = { email, password, verification_url: new URL('/verify', visitor.page.url()).href };
  const { link } = await visitor.mailFrom({ email }, () => visitor.call('signup', fields));
  for (const words of [/^Your email is confirmed/, /^This link has expired/]) {
    await visitor.visit(link);
    await visitor.press('Confirm');
    await visitor.isTold(words);
  }
  await visitor.logIn({ email, password });
});
