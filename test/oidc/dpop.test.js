import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeJwt } from 'jose';
import { until } from '../support/waiting.js';
import { always, json } from './identity-provider.js';
import {
  assertSignedOut,
  HOUR,
  leaveBy,
  openIdApp,
  refreshForms,
  setClockOff,
  signedInTab,
  signIn,
  signInByPopup,
} from './openid-app.js';
import { CLIENTS, post, protectedApi } from './protected-api.js';

const DATABASE = 'aurelia_token_dpop';
const WITH_NONCES = { nonceSecret: Buffer.alloc(32, 7), requireNonce: () => true };

async function dpopApp(t, dPoP, layout) {
  const app = await openIdApp(t, { features: { dPoP: { enabled: true, ...dPoP } }, ...layout });
  const api = await protectedApi(app.world, 'urn:orders');
  const open = ({ settings, ...rest } = {}) =>
    app.open({ ...rest, settings: { dpop: true, apis: api.option, ...settings } });
  return { ...app, api, open };
}

/** Whether each stored private key can be exported. */
const storedKeys = (tab) =>
  tab.run(
    (name) =>
      new Promise((resolve) => {
        indexedDB.open(name).onsuccess = ({ target: { result: database } }) => {
          database.transaction('keys').objectStore('keys').getAll().onsuccess = ({ target }) =>
            resolve(target.result.map(({ pair }) => pair.privateKey.extractable));
          database.close();
        };
      }),
    DATABASE,
  );
const hasKeys = (tab, count) => until(async () => (await storedKeys(tab)).length === count);
const renew = async (tab) => assert.equal((await tab.call('updateToken')).error, undefined);

test("proves its key through every client and tab, with both servers' nonces, and leaves nothing at logout", async (t) => {
  const { world, op, home, api, open } = await dpopApp(t, WITH_NONCES);
  const tab = await signedInTab(open({ settings: { par: true, postLogoutRedirectUri: home } }));
  assert.deepEqual(await storedKeys(tab), [false]);
  for (const client of CLIENTS) {
    api.nonce = () => `for-${client}`;
    assert.equal(await post(tab, `${api.url}/pay?now=1#top`, client), 'DPoP hello');
  }
  assert.equal(api.requests.length, 6);
  assert.equal(
    decodeJwt(api.requests[0].headers.authorization.slice(5)).cnf.jkt,
    op.asked('/request')[0].form.dpop_jkt,
  );

  const other = await world.tab();
  await renew(other);
  assert.equal((await other.call('getMe')).value.sub, 'demo');
  assert.equal(await post(other, api.url), 'DPoP hello');
  assert.equal((await other.stored()).aurelia_token, undefined, 'release 0.1.0 would take it up');

  await other.page.close();
  await leaveBy(tab, 'logout');
  await tab.page.click('text=Log out');
  await tab.started();
  assert.deepEqual([await storedKeys(tab), await tab.stored()], [[], {}]);
});

test('takes up a nonce that comes with a success, and gives an endless demand to the caller', async (t) => {
  const { world, op, api, open } = await dpopApp(t);
  const tab = await open({ settings: { flow: 'popup' }, options: { logoutOnInvalidToken: true } });
  await signInByPopup(world, tab);
  api.headers = { 'dpop-nonce': 'next' };
  await post(tab, api.url);
  api.nonce = () => 'next';
  assert.deepEqual([await post(tab, api.url), api.requests.length], ['DPoP hello', 2]);

  api.nonce = () => String(api.requests.length);
  for (const client of CLIENTS) assert.equal(await post(tab, api.url, client), 401);
  assert.deepEqual([api.requests.length, refreshForms(op).length], [8, 1]);

  const exposed = { 'access-control-expose-headers': 'dpop-nonce' };
  op.instead['/token'] = (res) =>
    json(400, { error: 'use_dpop_nonce' }, { ...exposed, 'dpop-nonce': Math.random() })(res);
  assert.equal((await tab.call('updateToken')).error.error, 'use_dpop_nonce');
  assert.equal(await tab.signedIn(), true);
  assert.ok(refreshForms(op).length <= 5);
});

for (const hours of [5, -5]) {
  test(`makes proofs by the server's time with a clock that is ${hours} hours off`, async (t) => {
    const { world, op, api, open } = await dpopApp(t);
    await setClockOff(world, hours * HOUR);
    const tab = await signedInTab(open());
    assert.equal(await post(tab, api.url), 'DPoP hello');
    await tab.reload();
    assert.equal(await post(tab, api.url), 'DPoP hello');
    await tab.run(() => {
      const { now } = Date;
      Date.now = () => now() - 1_200_000;
    });
    assert.equal(await post(tab, api.url), 'DPoP hello', 'after the clock was set');
    assert.deepEqual(op.grants, ['authorization_code', 'refresh_token']);
  });
}

test("goes by the device's clock once the provider has refused the time of the app's own server", async (t) => {
  const { world, api, open } = await dpopApp(t);
  const date = new Date(Date.now() - HOUR * 1000).toUTCString();
  await world.context.route(`${world.site.url}/`, (route) =>
    route.request().method() === 'HEAD' ? route.fulfill({ headers: { date } }) : route.continue(),
  );
  assert.equal(await post(await signedInTab(open()), api.url), 'DPoP hello');
});

test('memory: each restore replaces the key, for all tabs', async (t) => {
  const { world, api, open } = await dpopApp(t, {}, { refreshTokens: always });
  const tabs = [await signedInTab(open({ options: { storage: 'memory' } })), await world.tab()];
  await Promise.all(tabs.map((tab) => tab.reload()));
  for (const tab of tabs) await until(async () => (await post(tab, api.url)) === 'DPoP hello');
  await tabs[0].reload();
  await hasKeys(tabs[0], 1);
  for (const tab of tabs) assert.equal(await post(tab, api.url), 'DPoP hello');
  await tabs[1].call('logout');
  await hasKeys(tabs[0], 0);
});

test("sessionStorage: one tab's sign-in and logout leave another's key alone", async (t) => {
  const { world, api, open } = await dpopApp(t);
  const first = await signedInTab(open({ options: { storage: 'sessionStorage' } }));
  const second = await signedInTab(world.tab());
  await signIn(second);
  await hasKeys(first, 2);
  await second.call('logout');
  await hasKeys(first, 1);
  await first.reload();
  assert.equal(await post(first, api.url), 'DPoP hello');
});

test('ends a session whose key is lost, with no request', async (t) => {
  const { op, open } = await dpopApp(t);
  const tab = await signedInTab(open({ path: '/#/orders' }));
  await tab.run(
    (name) => new Promise((deleted) => (indexedDB.deleteDatabase(name).onsuccess = () => deleted())),
    DATABASE,
  );
  await tab.reload();
  await tab.shows('login');
  await assertSignedOut(tab);
  assert.deepEqual(op.grants, ['authorization_code']);
});

test('names blocked IndexedDB, and sends nothing unbound', async (t) => {
  const { world, op, api, open } = await dpopApp(t);
  const tab = await signedInTab(open());
  await post(tab, api.url);
  await world.context.addInitScript(() => {
    indexedDB.open = () => {
      throw new DOMException('Blocked', 'SecurityError');
    };
  });
  await tab.reload();
  op.requests.length = 0;
  assert.equal(await post(tab, api.url), 'storage_blocked');
  for (const call of [['updateToken'], ['authenticate', 'corp']])
    assert.match((await tab.call(...call)).error.message, /IndexedDB/);
  assert.deepEqual([api.requests.length, op.asked('/token'), op.asked('/auth')], [1, [], []]);
  assert.equal(await tab.signedIn(), true);
});

test("follows a provider's bearer tokens, with a warning", async (t) => {
  const { api, open } = await dpopApp(t, { enabled: false });
  const tab = await signedInTab(open());
  assert.equal(await post(tab, api.url), 'Bearer hello');
  assert.equal(api.requests[0].headers.dpop, undefined);
  assert.match(await tab.run(() => window.warnings.join()), /bearer token/);
});

test('a session stays as it began when the option changes', async (t) => {
  const { op, api, open } = await dpopApp(t);
  await signedInTab(open({ settings: { dpop: false } }));
  const tab = await open();
  await renew(tab);
  assert.equal(await post(tab, api.url), 'Bearer hello');
  assert.ok(op.asked('/token').every(({ headers }) => !headers.dpop));
  await signIn(tab);
  const later = await open({ settings: { dpop: false } });
  await renew(later);
  assert.equal(await post(later, api.url), 'DPoP hello');
});

test("a request that a later interceptor points elsewhere gets that address's token and proof, or none", async (t) => {
  const { world, api, open } = await dpopApp(t);
  const reports = await protectedApi(world, 'urn:reports');
  const stranger = await world.otherSite({ fallback: () => 'seen' });
  const tab = await signedInTab(open({ settings: { apis: { ...api.option, ...reports.option } } }));
  const divert = (to) =>
    tab.run(
      async ([asked, url]) => {
        const request = (message) => Object.assign(message, { url });
        const builder = window.xhr().createRequest(asked).withInterceptor({ request });
        return (await builder.asPost().withHeader('Content-Type', 'text/plain').withContent('hello').send()).response;
      },
      [api.url, to],
    );
  assert.equal(await divert(`${reports.url}/sums`), 'DPoP hello');
  assert.equal(await divert(stranger.url), 'seen');
  assert.deepEqual([stranger.requests[0].headers.authorization, api.requests], [undefined, []]);
});

test('such a request is not sent if it is aborted while it waits for its token', async (t) => {
  const { world, op, api, open } = await dpopApp(t);
  const reports = await protectedApi(world, 'urn:reports');
  const tab = await signedInTab(open({ settings: { apis: { ...api.option, ...reports.option } } }));
  await tab.call('getFreshToken', api.url);
  let answer;
  op.instead['/token'] = () => new Promise((resolve) => (answer = () => resolve(false)));
  await tab.run(
    ([asked, url]) => {
      const request = (message) => Object.assign(message, { url });
      window.call = window.xhr().createRequest(asked).withInterceptor({ request }).asGet().send();
      window.outcome = window.call.catch((error) => error).then(({ responseType }) => responseType);
    },
    [api.url, reports.url],
  );
  await until(() => answer);
  await tab.run(() => window.call.abort());
  delete op.instead['/token'];
  answer();
  assert.equal(await tab.run(() => window.outcome), 'abort');
  assert.equal(await tab.fetch(`${reports.url}/later`, { method: 'POST' }), 200);
  assert.ok(reports.requests.every(({ method }) => method === 'POST'));
});
