// The protocol as a script of its own, as a bundler that splits at import() makes it.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { aurelia1Builds } from '../../scripts/aurelia1-builds.js';
import { root } from '../../scripts/project.js';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';
import { entryWith, openIdApp, signIn } from './openid-app.js';

const { outputFiles } = await build({
  stdin: { contents: entryWith('oidc'), resolveDir: path.join(root, 'test/support') },
  outdir: '/split',
  bundle: true,
  splitting: true,
  format: 'esm',
  minifyWhitespace: true,
  plugins: [aurelia1Builds],
  write: false,
  logLevel: 'error',
});
const script = (text) => new Reply(200, text, { 'content-type': 'text/javascript', 'cache-control': 'no-store' });
const routeOf = (file) => `GET /split/${path.basename(file.path)}`;
const protocolFile = outputFiles.find(({ text }) => text.includes('function createProtocol('));
const PROTOCOL = routeOf(protocolFile);

async function splitApp(t, layout) {
  const app = await openIdApp(t, layout);
  const { site } = app.world;
  for (const file of outputFiles) site.on(routeOf(file), script(file.text));
  await app.world.serveScript(() => "import('/split/stdin.js')");
  site.on('GET /api/data', ({ headers }) => new Reply(headers.authorization ? 200 : 401));
  return { ...app, site, serveProtocol: () => site.on(PROTOCOL, script(protocolFile.text)) };
}

test('a signed-in reload shows its page and sends its requests without the protocol', async (t) => {
  const { site, open } = await splitApp(t);
  const tab = await open({ path: '/#/orders' });
  await signIn(tab);
  site.on(PROTOCOL, () => new Promise(() => {}));
  await tab.page.reload({ waitUntil: 'commit' });
  await tab.shows('orders');
  assert.equal(await tab.fetch('/api/data'), 200);
});

test('an open tab renews and logs out after a deploy has removed the file', async (t) => {
  const { op, site, open } = await splitApp(t);
  const tab = await open();
  await signIn(tab);
  await tab.reload();
  await until(() =>
    tab.run((route) => performance.getEntriesByName(location.origin + route.slice(4)).length, PROTOCOL),
  );
  site.on(PROTOCOL, new Reply(404));
  assert.equal((await tab.call('updateToken')).error, undefined);
  await tab.call('logout');
  await until(() => op.asked('/token/revocation').length);
});

test('a failed load ends no session, and is tried again', async (t) => {
  const { site, open, serveProtocol } = await splitApp(t);
  const tab = await open();
  await signIn(tab);
  site.on(PROTOCOL, new Reply(503));
  await tab.reload();
  const [token, { error }] = [await tab.call('getAccessToken'), await tab.call('updateToken')];
  assert.deepEqual([error.code, await tab.signedIn()], ['network', true]);
  serveProtocol();
  await until(async () => (await tab.call('getAccessToken')).value !== token.value);
  assert.equal(await tab.signedIn(), true);
});

test('a request that must be signed does not wait for ever for a file that stalls', async (t) => {
  const { site, open } = await splitApp(t, { features: { dPoP: { enabled: true } } });
  const tab = await open({ settings: { dpop: true } });
  await signIn(tab);
  site.on(PROTOCOL, () => new Promise(() => {}));
  await tab.page.reload({ waitUntil: 'commit' });
  await tab.started();
  await tab.run(() => window.app.config.configure({ requestTimeoutSeconds: 0.1 }));
  const code = await tab.run(() => window.app.http.fetch('/api/data').catch((error) => error.code));
  assert.deepEqual([code, await tab.signedIn()], ['timeout', true]);
});

test('a popup opens within the click, before the protocol has come', async (t) => {
  const { site, open } = await splitApp(t);
  site.on(PROTOCOL, () => new Promise(() => {}));
  const tab = await open({ settings: { flow: 'popup' } });
  const opened = await tab.run(() => {
    const { open } = window;
    let count = 0;
    window.open = (...args) => ((count += 1), open(...args));
    window.app.auth.authenticate('corp').catch(() => {});
    return count;
  });
  assert.equal(opened, 1);
});
