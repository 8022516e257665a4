import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { jwt } from '../../support/jwt.js';
import { Reply } from '../../support/site.js';
import { until } from '../../support/waiting.js';

const renewing = { refreshTokenUrl: '/auth/refresh' };
const byCookie = { ...renewing, refreshWith: 'cookie', storage: 'memory' };

/** A backend whose refresh tokens work once, whether they come in the body or in an HttpOnly cookie. */
function singleUseApi(site, { cookie } = {}) {
  const api = { serial: 0, spentTwice: 0, refreshes: 0, loggedOut: false };
  const issue = () => {
    api.serial += 1;
    api.access = jwt({ sub: api.user });
    const refresh = `r${api.serial}`;
    return cookie
      ? new Reply(200, { token: api.access }, { 'set-cookie': `refresh=${refresh}; HttpOnly; Path=/` })
      : { token: api.access, refresh_token: refresh };
  };
  site.on('POST /auth/login', ({ json }) => {
    Object.assign(api, { user: json.email, loggedOut: false });
    return issue();
  });
  site.on('POST /auth/refresh', ({ json, headers }) => {
    const given = json?.refresh_token ?? headers.cookie?.replace('refresh=', '');
    if (!given || api.loggedOut) return new Reply(401);
    api.refreshes += 1;
    if (given === `r${api.serial}`) return issue();
    api.spentTwice += 1;
    return new Reply(400);
  });
  site.on('POST /auth/logout', () => ((api.loggedOut = true), {}));
  site.on('GET /api/data', ({ headers }) => (headers.authorization === `Bearer ${api.access}` ? {} : new Reply(401)));
  return api;
}

async function openTabs(world, count, options, path = '/') {
  const tabs = [await world.open(path, options)];
  while (tabs.length < count) tabs.push(await world.tab(path));
  return tabs;
}

const tokenOf = async (tab) => (await tab.call('getAccessToken')).value;
const allHold = (tabs, token) =>
  until(async () => (await Promise.all(tabs.map(tokenOf))).every((held) => held === token));

/** Makes the API refuse every tab at the same moment, by holding their requests until all have come. */
async function refuseAll(site, api, tabs) {
  const refused = `Bearer ${api.access}`;
  const waiting = [];
  site.on('GET /api/together', ({ headers }) => {
    if (headers.authorization !== refused)
      return headers.authorization === `Bearer ${api.access}` ? {} : new Reply(401);
    return new Promise((answer) => {
      // A browser opens only six connections to one host, so the rest follow on their heels.
      if (waiting.push(answer) >= Math.min(tabs.length, 6)) for (const each of waiting) each(new Reply(401));
    });
  });
  return Promise.all(tabs.map((tab, index) => tab.fetch(`/api/together?tab=${index}`)));
}

for (const [what, options, rounds, prepare] of [
  ['localStorage', renewing, 50],
  ['a refresh cookie and tokens in memory', byCookie, 10],
  ['no Web Locks', renewing, 10, () => delete Navigator.prototype.locks],
]) {
  test(`8 tabs refused at the same moment, ${rounds} times over, spend no refresh token twice, with ${what}`, async (t) => {
    const world = await browserApp(t);
    const api = singleUseApi(world.site, { cookie: options === byCookie });
    if (prepare) await world.context.addInitScript(prepare);
    const tabs = await openTabs(world, 8, options);
    await tabs[0].call('login', 'first', 'p');
    for (let round = 1; round <= rounds; round += 1) {
      await allHold(tabs, api.access);
      assert.deepEqual(await refuseAll(world.site, api, tabs), Array(8).fill(200));
      assert.deepEqual([api.refreshes, api.spentTwice], [round, 0]);
    }
    for (const tab of tabs)
      assert.deepEqual([(await tab.published('auth:change')).length, await tab.published('auth:error')], [1, []]);
  });
}

for (const storage of ['localStorage', 'memory']) {
  test(`login, a change of user and logout reach another tab, with ${storage}`, async (t) => {
    const world = await browserApp(t);
    singleUseApi(world.site);
    const [first, second] = await openTabs(world, 2, { storage }, '/#/orders/7');
    await first.call('login', 'one', 'p');
    await second.shows('orders');
    await first.call('login', 'two', 'p');
    await second.page.waitForFunction(() => window.app.auth.claims.sub === 'two');
    await first.call('logout');
    await second.shows('login');
    assert.deepEqual((await second.published('auth:change')).map(Object.values), [
      [true, 'external'],
      [true, 'external'],
      [false, 'external'],
    ]);
    assert.deepEqual([await second.stored(), await second.published('auth:expired')], [{}, []]);
  });

  test(`a refusal in one tab expires the session in another, which keeps its page to return to, with ${storage}`, async (t) => {
    const world = await browserApp(t);
    const api = singleUseApi(world.site);
    const [first, second] = await openTabs(world, 2, { ...renewing, storage }, '/#/orders/7');
    await first.call('login', 'one', 'p');
    await second.shows('orders');
    api.loggedOut = true;
    await first.call('updateToken');
    await second.shows('login');
    assert.deepEqual(
      [(await second.published('auth:expired')).length, await second.stored()],
      [1, { aurelia_token_return: '/orders/7' }],
    );
  });

  test(`remember: false keeps a login to its tab, with ${storage}`, async (t) => {
    const world = await browserApp(t);
    const api = singleUseApi(world.site);
    const [first, second, third] = await openTabs(world, 3, { storage });
    await first.call('login', 'private', 'p', { remember: false });
    const kept = api.access;
    await second.call('login', 'shared', 'p');
    await allHold([second, third], api.access);
    assert.equal((await third.published('auth:change')).length, 1);
    await second.call('logout');
    await allHold([third], null);
    assert.equal(await tokenOf(first), kept);
  });
}

test('a duplicated tab, with its copy of sessionStorage, shares renewals and the logout', async (t) => {
  const world = await browserApp(t);
  const api = singleUseApi(world.site);
  const first = await world.open('/', { ...renewing, storage: 'sessionStorage' });
  await first.call('login', 'one', 'p');
  const copy = await world.tab();
  await copy.run((items) => void Object.assign(sessionStorage, items), await first.stored());
  await copy.reload();
  assert.deepEqual(await refuseAll(world.site, api, [first, copy]), [200, 200]);
  assert.deepEqual([api.refreshes, api.spentTwice], [1, 0]);
  await first.call('logout');
  await allHold([copy], null);
  assert.deepEqual(await copy.stored(), {});
});

test('a tab that closes while it renews does not block the others', async (t) => {
  const world = await browserApp(t);
  const api = singleUseApi(world.site);
  const [first, second] = await openTabs(world, 2, renewing);
  await first.call('login', 'one', 'p');
  await allHold([second], api.access);
  world.site.on('POST /auth/refresh', () =>
    world.site.asked('POST /auth/refresh').length > 1 ? { token: 'renewed' } : new Promise(() => {}),
  );
  await first.run(() => void window.app.auth.updateToken());
  await until(() => world.site.asked('POST /auth/refresh').length);
  const renewal = second.call('updateToken');
  await first.page.close();
  assert.deepEqual(await renewal, { value: 'renewed' });
});

test('a refresh cookie restores a session in memory after a reload, and no token is stored', async (t) => {
  const world = await browserApp(t);
  const api = singleUseApi(world.site, { cookie: true });
  const [tab, other] = await openTabs(world, 2, { ...byCookie, logoutUrl: '/auth/logout' }, '/#/orders');
  assert.deepEqual(await tab.published('auth:error'), []);
  await tab.call('login', 'one', 'p');
  await tab.shows('orders');
  await tab.reload();
  await tab.shows('orders');
  await allHold([tab, other], api.access);
  assert.deepEqual([await tab.stored(), api.refreshes, (await other.published('auth:change')).length], [{}, 1, 1]);
  await tab.call('logout');
  await until(async () => Object.keys(await tab.stored()).length === 0);
  await tab.reload();
  assert.equal(await tab.signedIn(), false);
});

test('a logout that did not reach the server is not undone by a reload, and is sent again', async (t) => {
  const world = await browserApp(t);
  const api = singleUseApi(world.site, { cookie: true });
  const tab = await world.open('/', { ...byCookie, logoutUrl: '/auth/logout' });
  await tab.call('login', 'one', 'p');
  await world.context.setOffline(true);
  await tab.call('logout');
  await world.context.setOffline(false);
  await tab.reload();
  await until(() => api.loggedOut);
  assert.deepEqual([await tab.signedIn(), api.refreshes], [false, 0]);
});

test('a restore that finds the server down is tried again, and then goes on to the wanted page', async (t) => {
  const world = await browserApp(t);
  world.site.on('POST /auth/refresh', new Reply(503));
  const tab = await world.open('/#/orders/7', byCookie);
  await tab.shows('login');
  world.site.on('POST /auth/refresh', { token: 'restored' });
  await tab.shows('orders');
  assert.equal(await tokenOf(tab), 'restored');
});
