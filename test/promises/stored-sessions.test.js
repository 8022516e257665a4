// What a release left in the browser's storage opens whole in today's code.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { describe, it } from 'node:test';
import { jwt } from '../support/jwt.js';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';
import { APP, areas, browserWith, idToken, ISSUER, MINUTE } from './support/app.js';
import { LIFE_SECONDS } from './support/browser-states.js';
import { assertKeeps, recorded } from './support/releases.js';

const challengeOf = (verifier) => createHash('sha256').update(verifier).digest('base64url');
const valueOf = async (tab, ...call) => (await tab.call(...call)).value;

async function assertSessionOf(tab, { time, reply }) {
  assert.equal(await tab.signedIn(), true);
  assert.equal(await valueOf(tab, 'getAccessToken'), reply.access_token);
  assert.equal(await valueOf(tab, 'getExpiresAt'), time + LIFE_SECONDS * 1000);
  assert.equal((await valueOf(tab, 'getIdTokenPayload')).name, 'Zoë');
  assert.equal(await valueOf(tab, 'hasRole', 'admin'), true);
}

/** The session record in each storage, and the plain tokens beside it. */
function parsed(stored) {
  const entry = ([key, text]) => [key, key.endsWith('_session') ? JSON.parse(text) : text];
  const area = (items) => Object.fromEntries(Object.entries(items).map(entry));
  return { local: area(stored.local), session: area(stored.session) };
}

for (const [release, { profile: state }] of recorded('browser.json', { except: ['0.1.0', '0.2.0'] })) {
  it(`the profile that ${release} stored shows with no reply from the server, and is removed by a logout`, async (t) => {
    const browser = await browserWith(t, state);
    browser.site.on('GET /auth/me', () => new Promise(() => {}));
    const tab = await browser.open();
    assertKeeps(await tab.run(() => window.app.auth.user), state.profile);
    await tab.call('logout');
    assert.equal((await tab.stored()).aurelia_token_user, undefined);
  });
}

for (const [release, states] of recorded('browser.json')) {
  describe(`what ${release} stored in the browser`, () => {
    for (const name of ['password', 'ownKeys', 'sessionStorage', 'notRemembered']) {
      it(`opens, renews where it lies, and is removed by a logout: ${name}`, async (t) => {
        const state = states[name];
        const browser = await browserWith(t, state);
        const tab = await browser.open('/#/admin');
        await tab.shows('admin');
        await assertSessionOf(tab, state);
        assertKeeps(parsed(await tab.run(areas)), parsed(state.stored));

        const renewed = jwt({}, 3600, state.time + MINUTE);
        browser.site.on('POST /auth/refresh', { access_token: renewed });
        assert.equal(await valueOf(tab, 'updateToken'), renewed);
        const spent = browser.site.asked('POST /auth/refresh').map(({ json }) => json.refresh_token);
        assert.deepEqual(spent, [state.reply.refresh_token]);

        // The release's tabs may still be open, and must find their own session in its next state.
        const [area, otherArea] = Object.keys(state.stored.local).length ? ['local', 'session'] : ['session', 'local'];
        const [key, old] = Object.entries(parsed(state.stored)[area]).find(([each]) => each.endsWith('_session'));
        const { id, version, tabOnly, refreshToken } = old;
        const now = parsed(await tab.run(areas));
        assertKeeps(now[area][key], {
          id,
          version,
          tabOnly,
          refreshToken,
          serial: old.serial + 1,
          accessToken: renewed,
        });
        assert.equal(now[otherArea][key], undefined);

        await tab.call('logout');
        const left = await tab.stored();
        assert.deepEqual(
          Object.keys(state.stored[area]).filter((each) => each in left),
          [],
        );
      });
    }

    it('does not ask again for a sliding token whose renewal was refused', async (t) => {
      const browser = await browserWith(t, states.finalSlidingToken);
      const tab = await browser.open();
      await tab.call('updateToken');
      await assertSessionOf(tab, states.finalSlidingToken);
      assert.deepEqual(browser.site.asked('POST /auth/refresh'), []);
    });

    it("renews an OpenID session at its provider, not at the app's backend", async (t) => {
      const browser = await browserWith(t, states.openId);
      browser.provider.on('POST /token', { access_token: 'renewed', token_type: 'Bearer', expires_in: 900 });
      const tab = await browser.open();
      await assertSessionOf(tab, states.openId);
      assert.deepEqual(await tab.call('updateToken'), { value: 'renewed' });
      const [{ text }] = browser.provider.asked('POST /token');
      assert.equal(new URLSearchParams(text).get('refresh_token'), states.openId.reply.refresh_token);
      assert.deepEqual(browser.site.asked('POST /auth/refresh'), []);
    });

    it('keeps the claims that a provider gave with an opaque token', async (t) => {
      const tab = await (await browserWith(t, states.providerClaims)).open();
      assert.equal(await valueOf(tab, 'getAccessToken'), 'opaque');
      assert.deepEqual(await tab.run(() => window.app.auth.claims), { sub: 'user-1', roles: ['editor'] });
      assert.equal(await valueOf(tab, 'getExpiresAt'), null);
    });

    it('restores a session that was kept in memory from the provider that it came from', async (t) => {
      const browser = await browserWith(t, states.openIdInMemory);
      browser.provider.on('GET /authorize', ({ query }) => {
        const id_token = idToken({ nonce: query.get('nonce') }, states.openIdInMemory.time + MINUTE);
        browser.provider.on('POST /token', { access_token: 'restored', token_type: 'Bearer', id_token });
        const back = `${query.get('redirect_uri')}?code=code-1&state=${query.get('state')}`;
        return `<script>location.replace(${JSON.stringify(back)})</script>`;
      });
      const tab = await browser.open('/shop/orders/7');
      await tab.shows('orders');
      assert.equal(await valueOf(tab, 'getAccessToken'), 'restored');
      assert.equal(browser.provider.asked('GET /authorize')[0].query.get('prompt'), 'none');
    });

    it('repeats a logout that the server never confirmed, and does not restore its session', async (t) => {
      const browser = await browserWith(t, states.unconfirmedLogout);
      browser.site.on('POST /auth/refresh', { access_token: 'from-cookie' });
      const tab = await browser.open('/#/orders');
      await tab.shows('login');
      await until(() => browser.site.asked('POST /auth/logout').length);
      assert.equal(await tab.signedIn(), false);
      assert.deepEqual(browser.site.asked('POST /auth/refresh'), []);
    });

    it('returns to the page that was asked for before the login', async (t) => {
      const browser = await browserWith(t, states.pageToReturnTo);
      browser.site.on('POST /auth/login', { token: 'opaque' });
      const tab = await browser.open('/#/login');
      await tab.call('login', 'zoe@example.test', 'secret');
      await tab.page.waitForURL(`${APP}/#/orders/7?tab=paid`);
    });

    it('finishes an OpenID redirect, with its nonce, verifier and page', async (t) => {
      const { sent, time } = states.openIdRedirect;
      const browser = await browserWith(t, states.openIdRedirect);
      const id_token = idToken({ nonce: sent.nonce }, time + MINUTE);
      browser.provider.on('POST /token', { access_token: 'issued', token_type: 'Bearer', id_token });
      const tab = await browser.open(`/?code=code-1&state=${sent.state}`);
      await tab.page.waitForURL(`${APP}/#/orders/7?tab=paid`);
      assert.equal(await valueOf(tab, 'getAccessToken'), 'issued');
      assert.equal((await valueOf(tab, 'getIdTokenPayload')).iss, ISSUER);
      const form = new URLSearchParams(browser.provider.asked('POST /token')[0].text);
      assert.equal(challengeOf(form.get('code_verifier')), sent.code_challenge);
      assert.equal(form.get('redirect_uri'), sent.redirect_uri);
    });

    it("finishes an OAuth 2 redirect, with the call's arguments", async (t) => {
      const { sent } = states.oauth2Redirect;
      const browser = await browserWith(t, states.oauth2Redirect);
      browser.site.on('POST /auth/two', { token: 'issued' });
      const tab = await browser.open(`/?code=code-1&state=${sent.state}`);
      await tab.page.waitForURL(`${APP}/#/orders/9`);
      const [{ json }] = browser.site.asked('POST /auth/two');
      assertKeeps(json, { code: 'code-1', invite: 'x1', redirectUri: sent.redirect_uri });
      assert.equal(challengeOf(json.codeVerifier), sent.code_challenge);
      const { local, session } = await tab.run(areas);
      assert.deepEqual([local.aurelia_token, session.aurelia_token], [undefined, 'issued']);
    });

    it('finishes an OAuth 1 redirect that links an account to the session', async (t) => {
      const { sent, reply } = states.oauth1Link;
      const browser = await browserWith(t, states.oauth1Link);
      browser.site.on('POST /auth/one', new Reply(200, { token: 'linked' }));
      const tab = await browser.open(`/?oauth_token=${sent.oauth_token}&oauth_verifier=verifier-1`);
      await until(async () => (await valueOf(tab, 'getAccessToken')) === 'linked');
      const [{ json, headers }] = browser.site.asked('POST /auth/one');
      assertKeeps(json, { oauth_token: sent.oauth_token, oauth_verifier: 'verifier-1' });
      assert.equal(headers.authorization, `Bearer ${reply.access_token}`);
    });
  });
}
