import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { becomes } from './support/checks.js';
import {
  accessToken,
  answerPopup,
  bannerIs,
  button,
  donate,
  DONOR_NAV,
  events,
  go,
  login,
  navIs,
  openPopup,
  says,
  shows,
  SIGNED_OUT_NAV,
  signedInAs,
  totalIs,
} from './support/donations.js';
import { ADMIN, DONOR, useSample } from './support/sample.js';

const POPUPS = [
  {
    title: 'Local ID',
    way: 'OAuth 2 popup',
    first: 'Demo User One',
    second: 'Demo User Two',
    secondLabel: 'two@id.example.test',
  },
  {
    title: 'Classic ID',
    way: 'OAuth 1.0a popup',
    first: 'Classic Demo One',
    second: 'Classic Demo Two',
    secondLabel: '@demo_two',
  },
];

describe('the donations app and its providers', () => {
  const sample = useSample('donations');

  for (const { title, way, first, second, secondLabel } of POPUPS) {
    it(`signs in by ${way}, and keeps the only way in`, async () => {
      const page = await sample.open('/profile');
      await answerPopup(await openPopup(page, way), first);
      await signedInAs(page, first);
      await button(page, `Unlink ${title}`).click();
      await bannerIs(page, 'This is your only way to sign in. Link another one first.');
      await button(page, 'Dismiss').click();
      await bannerIs(page, '');
    });

    it(`tells of a cancelled ${way}, and only stops waiting for a closed one`, async () => {
      const page = await sample.open('/login');
      await answerPopup(await openPopup(page, way), 'Cancel');
      await bannerIs(page, 'The sign-in was cancelled or refused.');
      await (await openPopup(page, way)).close();
      await page.locator('button:not([aria-busy])', { hasText: way }).waitFor();
      await bannerIs(page, '');
      await navIs(page, SIGNED_OUT_NAV);
    });

    it(`links ${title}, signs in with it, and unlinks it`, async () => {
      const page = await sample.open('/profile');
      await login(page, DONOR);
      await answerPopup(await openPopup(page, `Link ${title}`), second);
      await says(page, `Linked to ${secondLabel}`);

      const rival = await sample.open('/profile');
      await login(rival, ADMIN);
      await answerPopup(await openPopup(rival, `Link ${title}`), second);
      await bannerIs(rival, /belongs to another user/);

      await button(page, 'Log out').click();
      await go(page, 'Log in');
      await answerPopup(await openPopup(page, way), second);
      await signedInAs(page, 'Demo Donor');
      await go(page, 'Profile');
      await button(page, `Unlink ${title}`).click();
      await button(page, `Link ${title}`).waitFor();
    });
  }

  it('lets the user pick another account at the provider the second time', async () => {
    const page = await sample.open();
    for (const account of ['Demo User One', 'Demo User Two']) {
      await go(page, 'Log in');
      await answerPopup(await openPopup(page, 'OAuth 2 popup'), account);
      await signedInAs(page, account);
      await button(page, 'Log out').click();
    }
  });

  it('signs in by redirect, uses both APIs, renews, and signs out at the provider', async () => {
    const page = await sample.open('/donate?to=2');
    await page.getByRole('button', { name: 'OpenID Connect redirect' }).click();
    await page.getByRole('button', { name: 'Demo User One' }).click();
    await shows(page, 'Make a donation');
    assert.equal(page.url(), sample.url('/donate?to=2'));
    await navIs(page, DONOR_NAV);

    await button(page, 'Renew now').click();
    await becomes(async () => (await events(page)).includes('auth:refresh'), true);
    await donate(page, 'Barn Owl', '40');
    await totalIs(page, '$40 raised');
    await go(page, 'Profile');
    await says(page, 'one@id.example.test');

    const token = await accessToken(page);
    await button(page, 'Log out').click();
    await button(page, 'Sign out').click();
    await navIs(page, SIGNED_OUT_NAV);
    assert.equal((await sample.server.call('GET /report', { site: 'reports', token })).status, 401);
    await go(page, 'Log in');
    await page.getByRole('button', { name: 'OpenID Connect redirect' }).click();
    await shows(page, 'Choose an account');
  });

  it('tells of a cancelled redirect, and works after Back from the provider', async () => {
    const page = await sample.open('/login');
    const start = () => page.getByRole('button', { name: 'OpenID Connect redirect' }).click();
    await start();
    await shows(page, 'Choose an account');
    await page.goBack();
    await start();
    await button(page, 'Cancel').click();
    await bannerIs(page, 'The sign-in was cancelled or refused.');
    await navIs(page, SIGNED_OUT_NAV);
    assert.equal(new URL(page.url()).search, '');
  });
});
