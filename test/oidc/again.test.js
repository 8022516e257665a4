// <auth-dialog> against oidc-provider: a step-up, and a session that the provider has ended.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeJwt } from 'jose';
import { browserApp } from '../support/browser-app.js';
import { followLink } from '../support/in-page.js';
import { startProvider } from './identity-provider.js';
import { OFFLINE, refuseRefreshes } from './openid-app.js';
import { challenge, post } from './protected-api.js';

const ENTRY = `
  import { AuthDialog } from '../../src/aurelia2/dialog.ts';
  import * as entry from '../../src/aurelia2/lean.ts';
  import { signInAgain } from '../../src/features/again/index.ts';
  import { oidc } from '../../src/oidc/index.ts';
  import { component, createApp } from '../aurelia2/boot.js';

  const routes = [
    { path: '', component: component('<h1>home</h1>') },
    { path: 'login', component: component('<h1>login</h1>') },
    { path: 'pay', data: { auth: true }, component: component('<h1>pay</h1><textarea></textarea>') },
  ];
  const features = [entry.renewal(), entry.redirects(), entry.popups(), signInAgain()];
  const options = { features, providers: { corp: oidc(window.setup.options) } };
  const settings = { routes, entry, register: [AuthDialog], markup: '<auth-dialog></auth-dialog>' };
  const app = createApp(document.querySelector('main'), options, settings);
  app.start().then(() => (window.app = { ...app, started: true }));`;

/** A user who came by redirect, and has begun to type. The API wants a token from after the first. */
async function atWork(t) {
  const world = await browserApp(t, { entry: ENTRY });
  const redirectUri = `${world.site.url}/`;
  const op = await startProvider(t, { redirectUris: [redirectUri] });
  const apis = { [`${world.site.url}/api`]: { resource: 'urn:orders', scope: 'read' } };
  const tab = await world.open('/#/pay', { issuer: op.issuer, clientId: 'spa', redirectUri, apis, ...OFFLINE });
  await tab.run(() => void window.app.auth.authenticate('corp'));
  await followLink(tab.page, 'Allow');
  await tab.shows('pay');
  await tab.page.locator('textarea').fill('Two crates');

  async function signInInDialog() {
    const button = tab.page.getByRole('dialog').locator('[data-provider=corp]');
    await button.waitFor();
    const [popup] = await Promise.all([world.context.waitForEvent('page'), button.click()]);
    await followLink(popup, 'Allow');
  }
  return { world, op, tab, signInInDialog, draft: () => tab.page.locator('textarea').inputValue() };
}

test('a step-up is met in a popup, and the refused request then goes out with the new token', async (t) => {
  const { world, op, tab, signInInDialog, draft } = await atWork(t);
  const tokens = [];
  world.site.on('POST /api/pay', ({ headers, text }) => {
    tokens.push(decodeJwt(headers.authorization.split(' ')[1]).jti);
    const isFirst = tokens.at(-1) === tokens[0];
    return isFirst ? challenge('Bearer error="insufficient_user_authentication", max_age="0"') : `paid ${text}`;
  });
  const paying = post(tab, '/api/pay');
  await signInInDialog();
  assert.equal(await paying, 'paid hello');
  const { max_age: maxAge, scope } = op.asked('/auth').at(-1).query;
  assert.deepEqual([maxAge, scope], ['0', op.asked('/auth')[0].query.scope]);
  assert.deepEqual([tokens.length, await draft()], [2, 'Two crates']);
});

test('a session whose renewal the provider refuses is begun again in place', async (t) => {
  const { world, op, tab, signInInDialog, draft } = await atWork(t);
  world.site.on('POST /api/pay', ({ text }) => `paid ${text}`);
  refuseRefreshes(op, () => 'invalid_grant');
  await tab.call('updateToken');
  assert.equal(await tab.signedIn(), false);
  const paying = post(tab, '/api/pay');
  refuseRefreshes(op, () => undefined);
  await signInInDialog();
  assert.deepEqual([await paying, await draft()], ['paid hello', 'Two crates']);
  assert.equal(world.site.asked('POST /api/pay').length, 1);
});
