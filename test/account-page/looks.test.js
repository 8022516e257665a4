import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tsImport } from 'tsx/esm/api';
import { assertAccessible } from '../e2e/support/checks.js';
import { accountApp, ALL_PARTS, APPS, CODES, IPHONE, MAC, SECRET } from './account-app.js';
import { tour } from './tour.js';

const source = (path) => tsImport(`../../src/${path}.ts`, import.meta.url);

test('every view of the account page passes axe-core on a light page', async (t) => {
  const app = await accountApp(t, APPS['Aurelia 1']);
  const tab = await app.account(ALL_PARTS, { hasPasskeys: true });
  await tour(app, tab, () => assertAccessible(tab.page));
});

test('every view passes axe-core on a dark phone, right to left, and shows no string that `texts` cannot replace', async (t) => {
  const app = await accountApp(t, APPS['Aurelia 2, lean']);
  const english = { ...(await source('ui/texts')).SHARED_TEXTS, ...(await source('account-page/texts')).ACCOUNT_TEXTS };
  const texts = Object.fromEntries(Object.keys(english).map((key) => [key, 'نص طويل '.repeat(3)]));
  const tab = await app.account(ALL_PARTS, { hasPasskeys: true, texts });
  await tab.page.setViewportSize({ width: 320, height: 640 });
  await tab.page.emulateMedia({ colorScheme: 'dark' });
  await tab.run(() => (document.dir = 'rtl'));
  const data = new RegExp([app.user.email, 'Work laptop', SECRET, ...CODES].join('|'), 'g');
  await tour(app, tab, async (view) => {
    assert.doesNotMatch((await tab.scope.textContent()).replace(data, ''), /[a-z]/i, view);
    await assertAccessible(tab.page);
  });
});

test('a device is named by its browser and its system', async () => {
  const { deviceOf } = await source('account-page/device');
  const blink = (system, more = '') =>
    `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/138.0.0.0 Safari/537.36${more}`;
  for (const [agent, ...expected] of [
    [MAC, 'Firefox', 'macOS', false],
    [IPHONE, 'Safari', 'iPhone', true],
    [IPHONE.replace('Version/18.5', 'CriOS/138.0'), 'Chrome', 'iPhone', true],
    [blink('Windows NT 10.0; Win64; x64', ' Edg/138.0.0.0'), 'Edge', 'Windows', false],
    [blink('X11; Linux x86_64', ' OPR/120.0.0.0'), 'Opera', 'Linux', false],
    [blink('Linux; Android 10; K', ' SamsungBrowser/28.0'), 'Samsung Internet', 'Android', true],
    [blink('X11; CrOS x86_64 14541.0.0'), 'Chrome', 'ChromeOS', false],
    ['Chrome on macOS', 'Chrome', 'macOS', false],
    ['curl/8.5.0', 'curl', undefined, false],
    ['Mozilla/5.0 (compatible)', undefined, undefined, false],
    ['x'.repeat(5000), 'x'.repeat(60), undefined, false],
    [null, undefined, undefined, false],
  ])
    assert.deepEqual(Object.values(deviceOf(agent)), expected, String(agent));
});
