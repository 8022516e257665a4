// What a visitor does and sees in the donations app.
import { becomes } from './checks.js';

export const SIGNED_OUT_NAV = ['Candidates', 'Log in', 'Sign up'];
export const DONOR_NAV = ['Candidates', 'Donate', 'Report', 'Profile'];

const text = async (locator) => (await locator.allInnerTexts()).join(' ').replace(/\s+/g, ' ').trim();

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const shows = (page, heading) => page.getByRole('heading', { name: heading, exact: true }).waitFor();
export const says = (page, words) => page.getByRole('main').getByText(words).waitFor();
export const go = (page, title) => page.getByRole('navigation').getByRole('link', { name: title }).click();
export const navIs = (page, titles) =>
  becomes(() => page.getByRole('navigation').getByRole('link').allInnerTexts(), titles);
/** The failure in the banner or, on a sign-in page, in the form. It never stands in both. */
export const bannerIs = (page, message) =>
  becomes(() => text(page.locator('error-banner p, auth-form [role=alert]')), message);
export const totalIs = (page, total) => becomes(() => text(page.locator('running-total')), total);
export const signedInAs = (page, name) => becomes(() => text(page.locator('session-panel .who')), name);
export const events = (page) => page.locator('session-panel code').allInnerTexts();
export const accessToken = (page) => page.evaluate(() => localStorage.aurelia_token ?? sessionStorage.aurelia_token);

export async function submitLogin(page, { email, password }) {
  await field(page, 'Email').fill(email);
  await field(page, 'Password').fill(password);
  await button(page, 'Log in').click();
}

/** Logs in on the login page, and resolves with the server's reply. */
export async function login(page, account) {
  const [response] = await Promise.all([page.waitForResponse('**/auth/login'), submitLogin(page, account)]);
  await signedInAs(page, account.displayName);
  await button(page, 'Log in').waitFor({ state: 'detached' });
  return response.json();
}

export async function donate(page, candidate, dollars) {
  await page.getByRole('radio', { name: candidate }).check();
  await field(page, 'Amount in dollars').fill(dollars);
  await button(page, 'Donate').click();
}

export async function openPopup(page, buttonName) {
  const [popup] = await Promise.all([
    page.waitForEvent('popup'),
    page.getByRole('button', { name: buttonName }).click(),
  ]);
  await shows(popup, 'Choose an account');
  return popup;
}

/** Presses a button that ends the popup, and waits until the popup has closed. */
export async function answerPopup(popup, buttonName) {
  const choice = await popup.getByRole('button', { name: buttonName }).elementHandle();
  // Playwright's own click fails if the window is gone before the click is acknowledged.
  await Promise.all([
    popup.waitForEvent('close'),
    choice.click().catch((error) => {
      if (!/closed/.test(error.message)) throw error;
    }),
  ]);
}
