// The rules in docs/contributing/rfc-9700.md that no other test shows.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertSignedOut, leaveBy, openIdApp, signedInTab, signIn } from './openid-app.js';

test('gives each sign-in a state, nonce and challenge of its own, which no parameter can replace', async (t) => {
  const { op, open } = await openIdApp(t);
  const fixed = { state: 'fixed', nonce: 'fixed', code_challenge: 'fixed' };
  const params = { ...fixed, code_challenge_method: 'plain', response_type: 'token', prompt: 'login' };
  const tab = await open({ path: '/#/orders/7?tab=paid' });
  for (let round = 0; round < 2; round += 1) assert.equal((await signIn(tab, 'corp', { params })).error, undefined);

  const asked = op.asked('/auth').map(({ query }) => query);
  const values = asked.flatMap((query) => Object.keys(fixed).map((name) => query[name]));
  assert.equal(new Set(values).size, 6);
  for (const value of values) assert.doesNotMatch(`${value} ${Buffer.from(value, 'base64url')}`, /fixed|orders/);
  for (const query of asked) assert.deepEqual([query.code_challenge_method, query.response_type], ['S256', 'code']);
});

test("takes no token from the provider's answer", async (t) => {
  const { op, home, open } = await openIdApp(t);
  const tab = await open();
  await leaveBy(tab, 'authenticate', 'corp');
  await tab.page.waitForSelector('text=Allow');
  const { state } = op.asked('/auth')[0].query;
  await tab.page.goto(`${home}#${new URLSearchParams({ access_token: 'implicit', state, iss: op.issuer })}`);
  await tab.started();
  const { error } = await tab.call('handleAuthentication');
  assert.notEqual(error.code, 'state_mismatch');
  await assertSignedOut(tab, error.code);
});

test('hears no answer that a window posts', async (t) => {
  const { world, op, home, open } = await openIdApp(t);
  const tab = await open({ settings: { flow: 'popup' } });
  await tab.run(() => addEventListener('message', () => (window.wasPosted = true)));
  const [opened, outcome] = [world.context.waitForEvent('page'), tab.call('authenticate', 'corp')];
  const popup = await opened;
  await popup.waitForSelector('text=Allow');
  const answer = new URLSearchParams({ code: 'posted', state: op.asked('/auth')[0].query.state, iss: op.issuer });
  await popup.evaluate((address) => opener.postMessage({ address, windowName: window.name }, '*'), `${home}?${answer}`);
  await tab.page.waitForFunction(() => window.wasPosted);

  await popup.locator('text=Allow').evaluate((link) => link.click());
  assert.deepEqual([(await outcome).error, op.asked('/token').length], [undefined, 1]);
});

test('has a callback page that loads nothing and sends no referrer', async (t) => {
  const { world, home } = await openIdApp(t);
  const page = await world.context.newPage();
  await page.addInitScript(() => (window.close = () => {}));
  const loaded = [];
  page.on('request', (request) => loaded.push(request.url()));
  await page.goto(`${home}callback.html?code=c1&state=s1`);
  assert.deepEqual([loaded.length, await page.locator('[href], [src]').count()], [1, 0]);
  await page.evaluate(() => fetch('/next').then(() => undefined));
  assert.equal(world.site.asked('GET /next')[0].headers.referer, undefined);
});

test('leaves no code in the history, and puts no token in an address', async (t) => {
  const { world, open } = await openIdApp(t);
  const addresses = [];
  world.context.on('request', (request) => addresses.push(request.url()));
  const tab = await signedInTab(open());
  const { value: token } = await tab.call('getAccessToken');
  await tab.fetch('/api/orders');
  await tab.call('getMe');
  const history = await tab.run(() => window.navigation.entries().map(({ url }) => url));
  await tab.call('logout');

  assert.ok(addresses.some((address) => address.includes('code=')));
  assert.ok(history.length && !history.some((address) => address.includes('code=')), history.join());
  assert.equal(world.site.asked('GET /api/orders')[0].headers.authorization, `Bearer ${token}`);
  assert.deepEqual(
    addresses.filter((address) => address.includes(token)),
    [],
  );
});
