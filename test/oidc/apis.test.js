// Several APIs, PAR and step-up against oidc-provider. The specs beside this file have the failures and the races.
/* global app */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { json } from './identity-provider.js';
import { assertSignedOut, openIdApp, refreshForms, signedInTab, signIn, signInByPopup } from './openid-app.js';
import { challenge, CLIENTS, post, protectedApi } from './protected-api.js';

test('two tabs and three clients use two APIs with one token each, after a reload and a renewal too', async (t) => {
  const { world, op, open } = await openIdApp(t);
  const [orders, reports] = [await protectedApi(world, 'urn:orders'), await protectedApi(world, 'urn:reports')];
  const tabs = [await signedInTab(open({ settings: { apis: { ...orders.option, ...reports.option } } }))];
  tabs.push(await world.tab());
  async function useAll() {
    const calls = tabs.flatMap((tab) =>
      [orders, reports].flatMap(({ url }) => CLIENTS.map((by) => post(tab, url, by))),
    );
    assert.deepEqual(await Promise.all(calls), Array(12).fill('Bearer hello'));
  }
  await useAll();
  await tabs[0].reload();
  assert.equal((await tabs[0].call('updateToken')).error, undefined);
  await useAll();
  assert.deepEqual(op.grants, ['authorization_code', ...Array(3).fill('refresh_token')]);
  assert.equal((await tabs[1].call('getMe')).value.sub, 'demo');
});

test('an API that was added after the sign-in costs no refresh token, and works after the next', async (t) => {
  const { world, op, open } = await openIdApp(t);
  const orders = await protectedApi(world, 'urn:orders');
  await signedInTab(open());
  const tab = await open({ settings: { apis: orders.option } });
  assert.equal(await post(tab, orders.url), 'provider_error');
  assert.deepEqual([orders.requests, refreshForms(op), await tab.signedIn()], [[], [], true]);
  await signIn(tab);
  assert.equal(await post(tab, orders.url), 'Bearer hello');
});

test('says that offline_access is missing when there is no refresh token', async (t) => {
  const { open } = await openIdApp(t);
  const tab = await signedInTab(open({ settings: { scope: 'profile', apis: { '/api': { resource: 'urn:orders' } } } }));
  assert.match((await tab.call('getFreshToken', '/api')).error.message, /offline_access/);
});

const DEMANDS_PAR = { features: { pushedAuthorizationRequests: { requirePushedAuthorizationRequests: true } } };

for (const [name, layout, settings] of [
  ['par: true', {}, { par: true }],
  ['a provider that demands it', DEMANDS_PAR, {}],
]) {
  test(`pushes the request for ${name}`, async (t) => {
    const { op, open } = await openIdApp(t, layout);
    const tab = await open({ settings });
    assert.equal((await signIn(tab, 'corp', { params: { login_hint: 'a+b&c=d' } })).error, undefined);
    assert.deepEqual(Object.keys(op.asked('/auth')[0].query), ['client_id', 'request_uri']);
    assert.equal(op.asked('/request')[0].form.login_hint, 'a+b&c=d');
  });
}

test('par fails, and stays on the page, where the push is refused or there is no endpoint', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await open({ settings: { par: true, flow: 'redirect' } });
  for (const answer of [json(400, { error: 'invalid_request' }), json(201, {})]) {
    op.instead['/request'] = answer;
    assert.equal((await tab.call('authenticate', 'corp')).error.code, 'provider_error');
  }
  op.change.discovery = (body) => delete body.pushed_authorization_request_endpoint;
  await tab.reload();
  assert.match((await tab.call('authenticate', 'corp')).error.message, /pushed_authorization_request_endpoint/);
  await assertSignedOut(tab, 'discovery');
  assert.deepEqual(op.asked('/auth'), []);
});

test("a step-up by popup gets an API's new token, through every client", async (t) => {
  const { world, op, open } = await openIdApp(t);
  const orders = await protectedApi(world, 'urn:orders');
  const tab = await open({ settings: { flow: 'popup', apis: orders.option } });
  await signInByPopup(world, tab);
  orders.on('POST /pay', challenge('Bearer error="insufficient_user_authentication", max_age="60"'));
  for (const client of CLIENTS) assert.equal(await post(tab, `${orders.url}/pay`, client), 401);
  const demand = { provider: 'corp', url: `${orders.url}/pay`, params: { max_age: '60' } };
  assert.deepEqual(await tab.published('auth:step-up'), Array(3).fill(demand));
  assert.equal((await signInByPopup(world, tab, demand)).error, undefined);
  assert.equal(op.asked('/auth').at(-1).query.max_age, '60');
  assert.equal(await post(tab, orders.url), 'Bearer hello');
  assert.equal(new Set(orders.requests.map(({ headers }) => headers.authorization)).size, 2);
});

test('an app that answers each challenge with a redirect does not loop, and keeps remember: false', async (t) => {
  const { world, op, open } = await openIdApp(t);
  world.site.on('GET /api/pay', challenge('Bearer error="insufficient_user_authentication", acr_values="urn:mfa"'));
  const tab = await open({ settings: { params: {} } });
  await signIn(tab, 'corp', { remember: false });
  const pay = () =>
    tab.run(() => {
      app.auth.on('auth:step-up', ({ provider, params }) => {
        app.started = false;
        app.auth.authenticate(provider, false, null, { params });
      });
      return app.http.fetch('/api/pay').then(({ status }) => status);
    });
  await pay().catch(() => 'the page may be gone first');
  await tab.started();
  assert.equal(await pay(), 401);
  assert.deepEqual(
    op.asked('/auth').map(({ query }) => query.acr_values),
    [undefined, 'urn:mfa'],
  );
  assert.deepEqual(await tab.published('auth:step-up'), []);
  assert.equal(await (await world.tab()).signedIn(), false);
});
