// Takes the page through every view of every section, whatever its texts, and calls `look` at each.
import { Reply } from '../support/site.js';

export async function tour(app, { page }, look) {
  const section = (index) => page.locator('.auth-section').nth(index);
  const [profile, email, password, twoFactor, passkeys, sessions, deletion] = [0, 1, 2, 3, 4, 5, 6].map(section);
  const press = (scope, index = 0) => scope.locator('.auth-actions button').nth(index).click();
  async function enter(scope, value) {
    await scope.locator('input[name]').last().fill(value);
    await page.keyboard.press('Enter');
  }

  for (const scope of [profile, email, twoFactor, passkeys, sessions])
    await scope.getByRole('button').first().waitFor();
  await look('at rest');

  for (const scope of [profile, email, password, twoFactor, passkeys, deletion]) await press(scope);
  await twoFactor.locator('canvas').waitFor();
  await profile.locator('.auth-notice:not(:empty)').waitFor();
  await press(password);
  await enter(deletion, 'wrong');
  await deletion.locator('.auth-alert:not(:empty)').waitFor();
  await look('asking');

  for (const scope of [email, password, passkeys, deletion]) await press(scope, 1);
  await press(passkeys, 1);
  app.site.on('GET /auth/sessions', new Reply(500));
  await enter(twoFactor, '123456');
  await twoFactor.getByRole('list').waitFor();
  await sessions.locator('.auth-alert:not(:empty)').waitFor();
  await look('recovery codes');

  await press(twoFactor, 2);
  await look('second factor on');
  await press(twoFactor, 1);
  await look('turning off');
}
