import assert from 'node:assert/strict';
import { it } from 'node:test';
import { becomes } from '../e2e/support/checks.js';
import { addAuthenticator, relyingParty } from '../support/authenticator.js';
import { Reply } from '../support/site.js';
import { onBothVersions, providerOf, TOKENS } from './form-app.js';

onBothVersions((start) => {
  it('tells of a redirect that was cancelled, in a form with no password', async (t) => {
    const app = await start(t);
    const acme = { ...(await providerOf(app, 'error=access_denied')), flow: 'redirect' };
    const form = await app.form('/#/login', {
      attributes: 'texts.bind="texts" fields.bind="{ password: false }"',
      texts: { providers: { acme: 'Acme & Co', hidden: '' } },
      options: { providers: { acme, hidden: acme } },
    });
    assert.deepEqual([await form.labels(), await form.buttons()], [['Remember me'], ['Continue with Acme & Co']]);
    await form.press('Continue with Acme & Co');
    await form.alerts('The sign-in was cancelled or refused.');
  });

  it('asks for the second factor after a redirect', async (t) => {
    const app = await start(t);
    app.answer('acme', { two_factor: true });
    app.answer('two-factor', TOKENS);
    const acme = { ...(await providerOf(app)), flow: 'redirect' };
    const form = await app.form('/#/orders', { flows: { twoFactor: true }, options: { providers: { acme } } });
    await form.press('Continue with Acme');
    await form.page.locator('[autocomplete=one-time-code]:focus').waitFor();
    await form.page.keyboard.type('123456\n');
    await form.shows('orders');
  });

  it('stays usable while a popup is open, and says nothing of a closed one', async (t) => {
    const app = await start(t);
    app.answer('login', TOKENS);
    const acme = { clientId: 'c', authorizationEndpoint: `${app.site.url}/provider` };
    app.site.on('GET /provider', '<h1>Provider</h1>');
    const form = await app.form('/#/orders', { options: { providers: { acme } } });
    const open = async () =>
      (await Promise.all([form.page.waitForEvent('popup'), form.press('Continue with Acme')]))[0];
    const popup = await open();
    await form.page.locator('[aria-busy]').waitFor();
    await popup.close();
    await form.page.locator('[aria-busy]').waitFor({ state: 'detached' });
    await form.alerts();
    await open();
    await form.logIn();
    await form.shows('orders');
  });

  /** Leaves the user signed out at home, with a passkey on the device. */
  async function withPasskey(t) {
    const app = await start(t);
    const party = relyingParty(app.site.url);
    app.answer('passkeys/register/options', party.creationOptions);
    app.answer('passkeys/register', ({ json }) => party.register(json.response).then(() => ({})));
    app.answer('passkeys/login', async ({ json }) => ((await party.verify(json.response)) ? TOKENS : new Reply(401)));
    const page = await app.context.newPage();
    const authenticator = await addAuthenticator(page);
    const form = await app.form('/#/login', { hasPasskeys: true }, page);
    await becomes(() => app.posted('passkeys/login/options').length, 1);
    await form.call('setToken', 't0');
    await form.shows('home');
    await form.run(() => window.app.auth.core().feature('passkeys').service().register());
    await form.call('logout');
    return { app, party, form, authenticator, openOrders: () => form.run(() => (location.hash = '#/orders')) };
  }

  it('signs in with a passkey from autofill', async (t) => {
    const { app, party, form, openOrders } = await withPasskey(t);
    app.answer('passkeys/login/options', party.requestOptions);
    await openOrders();
    await form.shows('orders');
    assert.equal(app.posted('passkeys/login').length, 1);
  });

  it('says nothing when autofill cannot start, and signs in by the passkey button', async (t) => {
    const { app, party, form, openOrders } = await withPasskey(t);
    await openOrders();
    await becomes(() => form.run(() => window.app.logged().length), 2);
    assert.equal(await form.field('Email').getAttribute('autocomplete'), 'username webauthn');
    await form.alerts();
    app.answer('passkeys/login/options', party.requestOptions);
    await form.press('Log in with a passkey');
    await form.shows('orders');
  });

  it('offers autofill again after a passkey that the backend has refused', async (t) => {
    const { app, party, form, openOrders } = await withPasskey(t);
    app.answer('passkeys/login/options', party.requestOptions);
    app.answer('passkeys/login', () => (app.posted('passkeys/login').length > 1 ? TOKENS : new Reply(401)));
    await openOrders();
    await form.alerts('That passkey was not accepted.');
    await form.field('Email').click();
    await form.shows('orders');
    assert.equal(app.posted('passkeys/login').length, 2);
  });

  it('tells of a passkey that the backend refuses, and offers autofill again after a wrong password', async (t) => {
    const { app, party, form, authenticator, openOrders } = await withPasskey(t);
    app.answer('passkeys/login/options', party.requestOptions);
    app.answer('login', new Reply(401));
    party.forget();
    await openOrders();
    await form.alerts('That passkey was not accepted.');
    await authenticator.answers(false);
    const before = app.posted('passkeys/login/options').length;
    await form.logIn();
    await becomes(() => app.posted('passkeys/login/options').length, before + 1);
    await form.alerts('Those details are wrong. Check them and try again.');
  });
});
