// What a user does on Glewlwyd's own pages.
import { leaveBy } from '../oidc/openid-app.js';
import { USER } from './servers/glewlwyd.js';

export const button = (page, name) => page.getByRole('button', { name }).first();

/** Logs in, and grants every scope. For a user who has done neither before. */
export async function logInAndConsent(page) {
  await page.locator('#username').fill(USER.username);
  await page.locator('#password').fill(USER.password);
  await page.keyboard.press('Enter');
  await button(page, 'Grant access').waitFor();
  for (const scope of await page.getByRole('checkbox').all()) await scope.check();
  await button(page, 'Grant access').click();
  await page.getByText('What do you wish for?').waitFor();
  await button(page, 'Continue').click();
}

/** The first sign-in by redirect. Resolves with what handleAuthentication says. */
export async function signIn(tab, provider) {
  await leaveBy(tab, 'authenticate', provider);
  await logInAndConsent(tab.page);
  await tab.started();
  return tab.call('handleAuthentication');
}
