// Roles that the real provider tells at its userinfo endpoint, and in no token.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { until } from '../support/waiting.js';
import { openIdApp, signedInTab } from './openid-app.js';

const options = { loadUser: true, forbiddenRoute: '/forbidden' };

async function adminTab(t, settings) {
  const app = await openIdApp(t, { features: { dPoP: { enabled: true } } });
  app.op.roles = ['admin'];
  return { ...app, tab: await signedInTab(app.open({ path: '/#/admin', options, settings })) };
}

for (const [kind, settings] of Object.entries({ 'bearer tokens': {}, DPoP: { dpop: true } })) {
  test(`a role from userinfo opens its page and its link, with ${kind}`, async (t) => {
    const { tab } = await adminTab(t, settings);
    await tab.shows('admin');
    const [user, claims] = await tab.run(() => [window.app.auth.user, window.app.auth.claims]);
    assert.deepEqual([user.name, user.roles, claims.roles], ['Demo User', ['admin'], undefined]);
    assert.match(await tab.page.textContent('nav'), /Admin/);
  });
}

test('a reload shows the page while userinfo does not answer', async (t) => {
  const { op, tab } = await adminTab(t);
  await tab.shows('admin');
  op.instead['/me'] = () => {};
  await tab.reload();
  await tab.shows('admin');
});

test('a role that the provider takes away closes its page in every tab', async (t) => {
  const { world, op, tab } = await adminTab(t);
  const other = await world.tab('/#/admin');
  await other.shows('admin');
  op.roles = [];
  await tab.call('getMe');
  await Promise.all([tab.shows('forbidden'), other.shows('forbidden')]);
});

test('nothing of the profile is stored after a logout', async (t) => {
  const { tab } = await adminTab(t);
  const holdsProfile = async () => JSON.stringify(await tab.stored()).includes('Demo User');
  await until(holdsProfile);
  await tab.call('logout');
  assert.equal(await holdsProfile(), false);
});
