// The session ends only on evidence that is about it, and no renewal's reply is lost.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { Reply } from '../../support/site.js';
import { sleep, until } from '../../support/waiting.js';

async function signedIn(t, options) {
  const world = await browserApp(t);
  world.site.on('POST /auth/login', { token: 'old', refresh_token: 'r1' });
  world.site.on('POST /auth/refresh', { token: 'new', refresh_token: 'r2' });
  const tab = await world.open('/', { refreshTokenUrl: '/auth/refresh', ...options });
  await tab.call('login', 'a', 'b');
  return { ...world, tab };
}

const tokenOf = async (tab) => (await tab.call('getAccessToken')).value;

test('a 401 from another origin that the API redirected to starts no renewal and ends nothing', async (t) => {
  const { site, tab, otherSite } = await signedIn(t, { logoutOnInvalidToken: true });
  const files = await otherSite({ fallback: () => new Reply(401) });
  site.on('GET /api/file', new Reply(302, '', { location: `${files.url}/file` }));
  assert.equal(await tab.fetch('/api/file'), 401);
  assert.deepEqual([await tab.signedIn(), site.asked('POST /auth/refresh').length], [true, 0]);
});

test('a storage that is full at a renewal signs no tab out, and all get the new tokens', async (t) => {
  const world = await signedIn(t);
  const second = await world.tab.page.context().newPage();
  await second.goto(world.site.url);
  await second.waitForFunction(() => window.app?.auth.authenticated);
  await world.tab.run(() => {
    for (let size = 2 ** 22, key = 0; size >= 1; key += 1) {
      try {
        localStorage.setItem(key, 'x'.repeat(size));
      } catch {
        size = Math.floor(size / 2);
      }
    }
  });
  const long = 'n'.repeat(4000);
  world.site.on('POST /auth/refresh', { token: long, refresh_token: 'r2' });
  assert.equal((await world.tab.call('updateToken')).value, long);
  await second.waitForFunction((token) => window.app.auth.getAccessToken() === token, long);
  const seen = await second.evaluate(() => [
    window.app.auth.getRefreshToken(),
    window.app.events.map(([name]) => name),
  ]);
  assert.deepEqual(seen, ['r2', ['auth:refresh']]);
});

test('a dialog that stays open past requestTimeoutSeconds does not lose the reply behind it', async (t) => {
  const { site, tab } = await signedIn(t);
  const opened = tab.page.waitForEvent('dialog');
  site.on('POST /auth/refresh', async () => (await opened, { token: 'new', refresh_token: 'r2' }));
  await tab.run(() => {
    window.app.config.configure({ requestTimeoutSeconds: 2 });
    window.renewed = window.app.auth.updateToken();
  });
  await until(() => site.asked('POST /auth/refresh').length);
  const asking = tab.run(() => confirm('Save?'));
  const dialog = await opened;
  await sleep(2300);
  await dialog.accept();
  await asking;
  assert.equal(await tab.run(() => window.renewed), 'new');
  assert.deepEqual([await tab.published('auth:error'), site.asked('POST /auth/refresh').length], [[], 1]);
});

test('a reply that comes after the time limit still gives its rotated token', async (t) => {
  const { site, tab } = await signedIn(t);
  await tab.run(() => window.app.config.configure({ requestTimeoutSeconds: 2 }));
  let answer;
  site.on('POST /auth/refresh', () => new Promise((resolve) => (answer = resolve)));
  assert.equal((await tab.call('updateToken')).error.code, 'timeout');
  answer({ token: 'new', refresh_token: 'r2' });
  await until(async () => (await tokenOf(tab)) === 'new');
  assert.equal((await tab.call('getRefreshToken')).value, 'r2');
});

test('leaving the page during a cookie refresh keeps the rotated cookie', async (t) => {
  const { site, tab } = await signedIn(t, { refreshWith: 'cookie' });
  let answer;
  site.on('POST /auth/refresh', () => new Promise((resolve) => (answer = resolve)));
  await tab.run(() => void window.app.auth.updateToken().catch(() => undefined));
  await until(() => answer);
  site.on('GET /elsewhere', '<h1>elsewhere</h1>');
  await tab.page.goto(`${site.url}/elsewhere`);
  answer(new Reply(200, { token: 'new' }, { 'set-cookie': 'refresh=rotated; HttpOnly; Path=/' }));
  await until(async () => (await tab.page.context().cookies()).some(({ value }) => value === 'rotated'));
});
