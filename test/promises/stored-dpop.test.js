// A release's DPoP session opens whole in today's code: its record, its APIs' tokens, and its key in IndexedDB.
// support/indexed-db.js says how a key that cannot be exported came into a fixture.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { calculateJwkThumbprint } from 'jose';
import { until } from '../support/waiting.js';
import { APP, areas, browserWith, MINUTE } from './support/app.js';
import { LIFE_SECONDS } from './support/browser-states.js';
import { answerTo, dpopServers, ORDERS, OWN, seenBy, signIn, STOCK } from './support/dpop.js';
import { privateKeysIn, readDatabases, writeDatabases } from './support/indexed-db.js';
import { recorded } from './support/releases.js';

/** `browserWith`, and the servers as the release left them. `proven(url)` is a request with the API's latest token and the recorded key. */
async function boundBrowser(t, state) {
  const browser = await browserWith(t, state);
  await writeDatabases(browser.page, state.databases);
  const { issued } = dpopServers(browser, state.time + MINUTE, state.issued);
  const [{ jwk, extractable }] = privateKeysIn(state.databases);
  assert.equal(extractable, false);
  const jkt = await calculateJwkThumbprint(jwk);
  const proven = (url) => ({
    token: issued.findLast((each) => each.audience === url && each.jkt === jkt)?.reply.access_token,
    jkt,
  });
  const storedKeys = async () =>
    privateKeysIn(
      await readDatabases(browser.page, [{ private: jwk, public: { ...jwk, d: undefined, key_ops: undefined } }]),
    );
  return { ...browser, proven, storedKeys, tokenRequests: () => browser.provider.asked('POST /token').length };
}

for (const [release, states] of recorded('dpop.json', { except: ['0.1.0'] })) {
  describe(`what ${release} stored with DPoP`, () => {
    for (const name of ['remembered', 'notRemembered']) {
      const state = states[name];

      it(`is signed in, and proves its key with the stored tokens of the session and of an API: ${name}`, async (t) => {
        const { open, proven, tokenRequests } = await boundBrowser(t, state);
        const tab = await open('/#/admin');
        await tab.shows('admin');
        assert.equal((await tab.call('getIdTokenPayload')).value.name, 'Zoë');
        assert.deepEqual(await tab.call('getExpiresAt'), { value: state.time + LIFE_SECONDS * 1000 });
        for (const url of [OWN, ORDERS]) assert.deepEqual(await seenBy(tab, url), proven(url));
        assert.equal(tokenRequests(), 0);
      });

      it(`renews where it lies, gets another API's token, and leaves no key at logout: ${name}`, async (t) => {
        const { open, proven, storedKeys, tokenRequests } = await boundBrowser(t, state);
        const tab = await open();
        assert.deepEqual(await tab.call('updateToken'), { value: proven(OWN).token });
        assert.equal(tokenRequests(), 1);
        await tab.reload();
        for (const url of [OWN, ORDERS, STOCK]) assert.deepEqual(await seenBy(tab, url), proven(url));
        assert.equal(tokenRequests(), 2);

        const holders = (stored) =>
          Object.entries(stored).flatMap(([area, items]) =>
            Object.keys(items).flatMap((key) => (items[key].includes('eyJ') ? `${area} ${key}` : [])),
          );
        assert.deepEqual(holders(await tab.run(areas)), holders(state.stored));
        assert.equal((await storedKeys()).length, 1);

        await tab.call('logout');
        await until(async () => (await storedKeys()).length === 0);
        assert.deepEqual(holders(await tab.run(areas)), []);
      });
    }

    it("keeps the key of one tab's session while another tab signs in and out", async (t) => {
      const browser = await boundBrowser(t, states.notRemembered);
      const { options, setup } = states.notRemembered;
      await browser.context.addInitScript((value) => void (window.setup = value), { ...setup, options });
      const other = await browser.tab();
      assert.equal(await other.signedIn(), false);
      await signIn(other);
      assert.equal((await other.call('logout')).error, undefined);
      assert.deepEqual(await seenBy(await browser.open(), OWN), browser.proven(OWN));
    });

    it('finishes a redirect with the key that was made for it', async (t) => {
      const { open, proven } = await boundBrowser(t, states.redirect);
      const tab = await open(answerTo(states.redirect.sent));
      await tab.page.waitForURL(`${APP}/#/orders/9`);
      await tab.reload();
      for (const url of [OWN, ORDERS]) assert.deepEqual(await seenBy(tab, url), proven(url));
    });
  });
}
