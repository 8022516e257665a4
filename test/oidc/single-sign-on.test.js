/* global app */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DISCOVERY, json } from './identity-provider.js';
import { assertSignedOut, openIdApp, setClockOff, signedInTab, signIn } from './openid-app.js';

const settings = { singleSignOn: true };
const tries = (op) => op.asked('/auth').filter(({ query }) => query.prompt === 'none').length;

/** A browser that has a session at the provider, and none in the app. */
async function knownVisitor(t) {
  const { world, op, home, open } = await openIdApp(t);
  const first = await signedInTab(open());
  await first.run(() => localStorage.clear());
  await first.page.close();
  return { world, op, home, open };
}

test('signs a known visitor in on the page that they asked for, but in no tab after a logout', async (t) => {
  const { world, op, home, open } = await knownVisitor(t);
  const tab = await open({ path: '/#/orders/7?tab=paid', settings });
  await tab.shows('orders');
  assert.deepEqual([tab.page.url(), tries(op)], [`${home}#/orders/7?tab=paid`, 1]);

  await tab.call('logout');
  await tab.reload();
  const next = await world.tab();
  assert.deepEqual([await tab.signedIn(), await next.signedIn(), tries(op)], [false, false, 1]);

  await signIn(next);
  await next.run(() =>
    Object.keys(localStorage).forEach((key) => key.endsWith('logged_out') || delete localStorage[key]),
  );
  assert.deepEqual([await (await world.tab()).signedIn(), tries(op)], [true, 2]);
});

test('does not undo an idle logout that came while the browser was closed', async (t) => {
  const { world, op, open } = await openIdApp(t);
  const first = await signedInTab(open({ settings, options: { idle: { afterSeconds: 600 } } }));
  await first.page.close();
  await setClockOff(world, 700);
  const tabs = [await world.tab(), await world.tab()];
  assert.deepEqual([await tabs[0].signedIn(), await tabs[1].signedIn(), tries(op)], [false, false, 1]);
});

test('tries once in a tab for an unknown visitor, with no error, and keeps their page', async (t) => {
  const { op, open } = await openIdApp(t);
  const tab = await open({ path: '/#/orders/7', settings });
  await tab.shows('login');
  await assertSignedOut(tab);
  await tab.reload();
  assert.equal(tries(op), 1);
  await signIn(tab);
  await tab.shows('orders');
});

test('never tries in a frame', async (t) => {
  const { world, op, open } = await openIdApp(t);
  world.site.on('GET /portal', '<iframe src="/"></iframe>');
  await open({ settings });
  const portal = await world.context.newPage();
  await portal.goto(`${world.site.url}/portal`);
  await portal.frames()[1].waitForFunction(() => window.app?.started);
  assert.equal(tries(op), 1);
});

test('starts signed out while discovery is down, and for a visitor who is back with no answer', async (t) => {
  const { world, op, home, open } = await openIdApp(t);
  op.instead[DISCOVERY] = json(503, {});
  await assertSignedOut(await open({ settings }), 'discovery');

  op.instead = { '/auth': (res) => res.end('A login page, in spite of prompt=none') };
  const page = await world.context.newPage();
  await page.goto(home, { waitUntil: 'commit' });
  await page.waitForSelector('text=A login page');
  await page.goto(home);
  await page.waitForFunction(() => window.app?.started);
  assert.deepEqual([await page.evaluate(() => app.auth.authenticated), tries(op)], [false, 1]);
});

test('does not try where sessionStorage cannot remember the try', async (t) => {
  const { world, op, open } = await openIdApp(t);
  await world.context.addInitScript(() => Object.defineProperty(window, 'sessionStorage', { value: undefined }));
  assert.deepEqual([await (await open({ settings })).signedIn(), op.requests], [false, []]);
});
