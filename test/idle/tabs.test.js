// Real tabs and real input. The test moves every tab's date, and wakes them as a device does after sleep.
/* global app, services */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startProvider } from '../oidc/identity-provider.js';
import { signIn } from '../oidc/openid-app.js';
import { browserApp } from '../support/browser-app.js';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';

const entry = `
  import { boot } from './browser-page.js';
  import { IdleLogout, idleLogout } from '../../src/features/idle/index.ts';
  import { oidc } from '../../src/oidc/index.ts';
  const { now } = Date;
  window.aheadMs = Number(/ahead=(\\d+)/.exec(document.cookie)?.[1] ?? 0);
  Date.now = () => now() + window.aheadMs;
  window.services = { IdleLogout };
  boot(({ corp, ...options }) => ({
    ...options,
    features: [idleLogout({ afterSeconds: 1200, warnSeconds: 300 })],
    providers: corp && { corp: oidc(corp) },
  }));`;

async function idleApp(t) {
  const world = await browserApp(t, { entry });
  const { site, context } = world;
  let hasCookie = false;
  let aheadMs = 0;
  site.on('POST /auth/login', () => ((hasCookie = true), { token: 'access' }));
  site.on('POST /auth/logout', () => ((hasCookie = false), {}));
  site.on('GET /auth/me', () => (hasCookie ? { id: 1 } : new Reply(401)));
  return Object.assign(world, {
    logouts: () => site.asked('POST /auth/logout').length,
    async pass(minutes) {
      aheadMs += minutes * 60_000;
      await context.addCookies([{ name: 'ahead', value: String(aheadMs), url: site.url }]);
      const inAll = (action) => Promise.all(context.pages().map((page) => page.evaluate(action, aheadMs)));
      await inAll((ms) => void (window.aheadMs = ms));
      await inAll(() => dispatchEvent(new Event('focus')));
    },
  });
}

const isWarned = (tab) => tab.run(() => app.get(services.IdleLogout).secondsLeft !== null);
const allAre = (tabs, question, answer) =>
  until(async () => (await Promise.all(tabs.map(question))).every((each) => each === answer));
const lastReason = async (tab) => (await tab.published('auth:change')).at(-1).reason;

/** Resolves once `listener` has been told of the input that `act` makes. */
async function heardBy(listener, act) {
  await listener.run(() => {
    window.heard = new Promise((resolve) => {
      window.channel = Object.assign(new BroadcastChannel('aurelia-signin:idle'), { onmessage: () => resolve() });
    });
  });
  await act();
  await listener.run(() => window.heard);
}

const blockStorage = () => {
  for (const name of ['localStorage', 'sessionStorage'])
    Object.defineProperty(window, name, {
      get() {
        throw new DOMException('Blocked', 'SecurityError');
      },
    });
};

for (const [what, options, prepare] of [
  ['localStorage', {}],
  ['memory', { storage: 'memory' }],
  ['a cookie session', { session: 'cookie' }],
  ['no Web Locks', {}, () => delete Navigator.prototype.locks],
  ['blocked storage', {}, blockStorage],
]) {
  test(`three tabs share input, the warning and stay(), and tell the server once, with ${what}`, async (t) => {
    const world = await idleApp(t);
    if (prepare) await world.context.addInitScript(prepare);
    const first = await world.open('/#/orders/7', { ...options, logoutUrl: '/auth/logout' });
    const tabs = [first, await world.tab('/#/orders/8'), await world.tab('/#/orders/9')];
    await first.call('login', 'one', 'p');
    for (const tab of tabs) await tab.shows('orders');

    await world.pass(10);
    await heardBy(first, () => tabs[1].page.keyboard.press('a'));
    await world.pass(10);
    for (const tab of tabs) assert.deepEqual([await tab.signedIn(), await tab.published('auth:idle')], [true, []]);

    await world.pass(6);
    await allAre(tabs, isWarned, true);
    await tabs[2].call('IdleLogout.stay');
    await allAre(tabs, isWarned, false);

    await world.pass(20);
    for (const tab of tabs) await tab.shows('login');
    assert.deepEqual(await Promise.all(tabs.map(lastReason)), ['idle', 'idle', 'idle']);
    await until(world.logouts);
    await first.call('login', 'one', 'p');
    await tabs[2].shows('orders');
    assert.deepEqual([tabs[2].page.url().split('#')[1], world.logouts()], ['/orders/9', 1]);
  });
}

test('text that comes with no key, as dictation does, is input', async (t) => {
  const world = await idleApp(t);
  const tab = await world.open();
  await tab.call('login', 'one', 'p');
  await tab.run(() => document.body.appendChild(document.createElement('input')).focus());
  await world.pass(10);
  await tab.page.keyboard.insertText('hello');
  await world.pass(10);
  assert.deepEqual([await tab.signedIn(), await isWarned(tab)], [true, false]);
});

test("a session of one tab is kept by its duplicate's input, and not by another session's", async (t) => {
  const world = await idleApp(t);
  const first = await world.open();
  const [copy, other] = [await world.tab(), await world.tab()];
  await first.call('login', 'one', 'p', { remember: false });
  await copy.run((items) => void Object.assign(sessionStorage, items), await first.run(() => ({ ...sessionStorage })));
  await copy.reload();
  await other.call('login', 'two', 'p', { remember: false });

  await world.pass(10);
  await heardBy(first, () => copy.page.mouse.move(20, 20));
  await first.reload();
  await world.pass(11);
  assert.deepEqual(await Promise.all([first, copy, other].map((tab) => tab.signedIn())), [true, true, false]);
});

test("a new session is not ended by the last one's time, in a tab that hears of it first", async (t) => {
  const world = await idleApp(t);
  const first = await world.open('/', { storage: 'memory' });
  await first.call('login', 'one', 'p');
  await first.reload();
  await world.pass(60);
  const second = await world.tab('/#/orders/7');
  await second.run(() => {
    const { getItem } = Storage.prototype;
    const old = localStorage.aurelia_token_active;
    Storage.prototype.getItem = function read(key) {
      return key === 'aurelia_token_active' ? old : getItem.call(this, key);
    };
  });
  await first.call('login', 'one', 'p');
  await second.shows('orders');
  assert.equal(await first.signedIn(), true);
});

test('an OpenID session in memory is revoked with no visit to the logout page, and is not restored', async (t) => {
  const world = await idleApp(t);
  const home = `${world.site.url}/`;
  const op = await startProvider(t, { redirectUris: [home] });
  const corp = { issuer: op.issuer, clientId: 'spa', redirectUri: home, postLogoutRedirectUri: home };
  const tab = await world.open('/#/orders/7', { storage: 'memory', corp });
  await signIn(tab, 'corp');
  await tab.shows('orders');
  await tab.page.goto('about:blank');

  await world.pass(21);
  const next = await world.context.newPage();
  await next.goto(`${home}#/orders/7`);
  await next.waitForFunction(() => document.querySelector('h1')?.textContent === 'login');
  await until(() => op.asked('/token/revocation').length);
  const visits = op.asked('/auth').length;
  assert.equal(await (await world.tab()).signedIn(), false);
  assert.deepEqual([op.asked('/auth').length, op.asked('/session/end')], [visits, []]);
});

test("input in a frame of the app's own origin counts, wherever and whenever the frame is added", async (t) => {
  const world = await idleApp(t);
  world.site.on('GET /editor', '<textarea></textarea>');
  world.site.on('GET /outer', '<iframe src="/editor"></iframe>');
  const tab = await world.open('/', {});
  await tab.call('login', 'a', 'b');
  await world.pass(10);
  await tab.run(() => {
    const frame = (id, src) => Object.assign(document.createElement('iframe'), { id, src });
    const holder = document.createElement('div');
    holder.attachShadow({ mode: 'open' }).append(frame('shadowed', '/editor'));
    const written = frame('written', 'about:blank');
    document.body.append(frame('plain', '/editor'), frame('outer', '/outer'), holder, written);
    written.contentDocument.write('<textarea></textarea>');
    written.contentDocument.close();
  });
  const inFrame = (id) => tab.page.frameLocator(id);
  const frames = [
    inFrame('#plain'),
    inFrame('#outer').frameLocator('iframe'),
    inFrame('#shadowed'),
    inFrame('#written'),
  ];
  const pass = async (minutes) => (await world.pass(minutes), [await tab.signedIn(), await isWarned(tab)]);
  for (const [index, frame] of frames.entries()) {
    await frame.locator('textarea').focus();
    await tab.run(() => new Promise((later) => setTimeout(later)));
    await tab.page.keyboard.press('a');
    assert.deepEqual(await pass(10), [true, false], `frame ${index}`);
  }
  assert.deepEqual(await pass(6), [true, true]);
});
