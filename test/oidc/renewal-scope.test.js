// What a renewal names, and the warning when there will be none.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeJwt } from 'jose';
import { DISCOVERY, json } from './identity-provider.js';
import { OFFLINE, openIdApp, refreshForms, refuseRefreshes, signedInTab, signIn } from './openid-app.js';

const scopesSent = (op) => refreshForms(op).map(({ scope }) => scope);
const renew = async (tab) => assert.equal((await tab.call('updateToken')).error, undefined);

/** Leaves the stored session as release 0.1.0 has it. */
async function asStoredByFirstRelease(tab) {
  await tab.run(() => {
    const record = JSON.parse(localStorage.aurelia_token_session);
    delete record.extras;
    localStorage.aurelia_token_session = JSON.stringify(record);
    localStorage.removeItem('aurelia_token_granted');
  });
  await tab.reload();
}

test("names the scope that the call's sign-in was granted, after a reload too", async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await open();
  await signIn(tab, 'corp', { scope: 'email offline_access unknown' });
  await tab.reload();
  await renew(tab);
  await renew(tab);
  assert.deepEqual(scopesSent(op), Array(2).fill('openid email offline_access'));
});

test('names the resource at the code exchange and at a renewal, which still brings an ID token', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await open();
  await signIn(tab, 'corp', { scope: 'offline_access read', params: { resource: 'urn:orders' } });
  const audience = async () => decodeJwt((await tab.call('getAccessToken')).value).aud;
  assert.equal(await audience(), 'urn:orders');
  await tab.reload();
  op.change.idToken = (claims) => (claims.renewed = true);
  await renew(tab);
  assert.equal(await audience(), 'urn:orders');
  assert.deepEqual(scopesSent(op), ['openid offline_access read']);
  assert.equal((await tab.call('getIdTokenPayload')).value.renewed, true);
});

for (const error of ['invalid_scope', 'invalid_request']) {
  test(`names no scope from then on where that is refused with ${error}`, async (t) => {
    const { op, open } = await openIdApp(t);
    const tab = await signedInTab(open());
    refuseRefreshes(op, ({ scope }) => scope && error);
    await renew(tab);
    await renew(tab);
    assert.deepEqual(scopesSent(op), [OFFLINE.scope, undefined, undefined]);
  });
}

test('does not send a refused refresh token a second time', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await signedInTab(open());
  refuseRefreshes(op, () => 'invalid_grant');
  assert.equal((await tab.call('updateToken')).error.code, 'session_expired');
  assert.equal(refreshForms(op).length, 1);
});

test('a session of release 0.1.0 names nothing, and the configured scope where one is demanded', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await signedInTab(open());
  await asStoredByFirstRelease(tab);
  await renew(tab);
  refuseRefreshes(op, ({ scope }) => !scope && 'invalid_request');
  await renew(tab);
  await renew(tab);
  assert.deepEqual(scopesSent(op), [undefined, undefined, OFFLINE.scope, OFFLINE.scope]);
});

test("memory: a restore asks for the call's scope and parameters", async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await open({ options: { storage: 'memory' } });
  await signIn(tab, 'corp', { scope: 'email', params: { ui_locales: 'de', login_hint: 'demo' } });
  await tab.reload();
  const { scope, prompt, ui_locales: locales, login_hint: hint } = op.asked('/auth').at(-1).query;
  assert.deepEqual([scope, prompt, locales, hint], ['openid email', 'none', 'de', undefined]);
});

test("holds to discovery's Retry-After at a renewal", async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await signedInTab(open());
  await tab.reload();
  op.instead[DISCOVERY] = json(503, {}, { 'retry-after': '600', 'access-control-expose-headers': 'retry-after' });
  assert.equal((await tab.call('updateToken')).error.code, 'discovery');
  op.instead = {};
  await tab.reload();
  assert.match((await tab.call('updateToken')).error.message, /Retry-After/);
  assert.deepEqual(refreshForms(op), []);
});

for (const [name, settings, warnings] of [
  ['warns when offline_access gets no refresh token', { params: {} }, 1],
  ['does not warn when it gets one', {}, 0],
  ['does not warn when none was asked for', { scope: 'profile' }, 0],
]) {
  test(name, async (t) => {
    const tab = await signedInTab((await openIdApp(t)).open({ settings }));
    const warned = await tab.run(() => window.warnings);
    assert.equal(warned.filter((text) => /offline_access.*prompt: 'consent'/.test(text)).length, warnings);
  });
}
