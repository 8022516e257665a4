// The two Aurelia versions cannot share a page, so here one site serves an app on each.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { browserApp } from '../support/browser-app.js';
import { jwt } from '../support/jwt.js';
import { Reply } from '../support/site.js';

const OPTIONS = { refreshTokenUrl: '/auth/refresh', tokenPrefix: 'shop' };
const AURELIA2_APP = `
  import { createApp } from '../aurelia2/boot.js';
  const routes = [
    { path: '', name: 'home', nav: true },
    { path: 'login', name: 'login', nav: true, auth: false },
    { path: 'admin', name: 'admin', nav: true, auth: { roles: ['admin'] } },
  ];
  const app = window.app = createApp(document.querySelector('main'), window.setup.options, { routes, root: '/two/' });
  app.start().then(() => { app.started = true; });`;

// Minified, so that this also shows that nothing depends on a class's name.
const {
  outputFiles: [bundle],
} = await build({
  stdin: { contents: AURELIA2_APP, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
  bundle: true,
  minify: true,
  write: false,
});

async function signedInOnAurelia1(t) {
  const world = await browserApp(t);
  const { site } = world;
  site.on('GET /two/admin', '<!doctype html><base href="/two/"><main></main><script src="app.js"></script>');
  site.on('GET /two/app.js', new Reply(200, bundle.text, { 'content-type': 'text/javascript; charset=utf-8' }));
  site.on('POST /auth/login', {
    access_token: jwt({ roles: ['admin'] }),
    id_token: jwt({ name: 'Demo' }),
    refresh_token: 'refresh-1',
  });
  const one = await world.open('/', OPTIONS);
  await one.call('login', 'demo@example.test', 'secret');
  return { world, site, one };
}

const stateOf = async (tab) =>
  Promise.all(
    ['getAccessToken', 'getIdTokenPayload', 'getExpiresAt'].map(async (method) => (await tab.call(method)).value),
  );

it('opens under Aurelia 2, and renews there, a session that Aurelia 1 stored', async (t) => {
  const { world, site, one } = await signedInOnAurelia1(t);
  const state = await stateOf(one);
  await one.page.close();

  const two = await world.tab('/two/admin');
  await two.shows('admin');
  assert.deepEqual(await stateOf(two), state);
  assert.equal(state[1].name, 'Demo');
  assert.deepEqual(await two.page.locator('nav a').allTextContents(), ['home', 'admin']);

  const renewed = jwt({ roles: ['admin'] });
  site.on('POST /auth/refresh', { access_token: renewed });
  assert.deepEqual(await two.call('updateToken'), { value: renewed });
  assert.deepEqual(
    site.asked('POST /auth/refresh').map(({ json }) => json.refresh_token),
    ['refresh-1'],
  );
});

it('keeps a tab on each version in step', async (t) => {
  const { world, one } = await signedInOnAurelia1(t);
  const two = await world.tab('/two/admin');
  await two.shows('admin');
  await one.call('logout');
  await two.shows('login');
  await two.call('login', 'demo@example.test', 'secret');
  await one.page.waitForFunction(() => window.app.auth.authenticated);
  assert.deepEqual(await stateOf(one), await stateOf(two));
});
