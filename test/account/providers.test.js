import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../support/browser-app.js';
import { jwt } from '../support/jwt.js';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';

const ENTRY = `
  import { boot } from './browser-page.js';
  import { Account, account } from '../../src/features/account/index.ts';
  window.services = { Account };
  boot((options) => ({ ...options, features: [account({ twoFactor: true })] }));`;

for (const flow of ['popup', 'redirect']) {
  test(`a second factor finishes a sign-in by ${flow}, for every tab`, async (t) => {
    const world = await browserApp(t, { entry: ENTRY });
    const { site } = world;
    const provider = await world.otherSite();
    provider.on('GET /authorize', ({ query }) => {
      const answer = new URLSearchParams({ code: 'c', state: query.get('state') });
      return new Reply(302, '', { location: `${query.get('redirect_uri')}?${answer}` });
    });
    site.on('POST /auth/acme', { two_factor: true, challenge: 'c1', token: jwt() });
    site.on('POST /auth/two-factor', ({ json }) => (json.challenge === 'c1' ? { token: jwt() } : new Reply(400)));
    const acme = { clientId: 'app', url: '/auth/acme', authorizationEndpoint: `${provider.url}/authorize`, flow };
    const other = await world.open('/', { providers: { acme } });
    const tab = await world.tab('/#/orders');
    await tab.shows('login');

    await tab.run(() => void window.app.auth.authenticate('acme').catch(() => undefined));
    await tab.page.waitForFunction(() => window.app?.started && window.app.events.length);
    assert.deepEqual(await tab.run(() => window.app.events.map(([name]) => name)), ['auth:challenge']);
    assert.deepEqual([await tab.signedIn(), await other.signedIn()], [false, false]);

    await tab.call('Account.verifyCode', '123456');
    await tab.shows('orders');
    assert.equal((await tab.published('auth:authenticate')).length, 1);
    await until(other.signedIn);
  });
}
