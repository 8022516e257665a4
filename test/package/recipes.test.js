// The recipes of docs/recipes.md, as they are printed, with their real libraries.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { after, before, describe, it } from 'node:test';
import { build } from 'esbuild';
import { findBrowser } from '../../scripts/browser.js';
import { root } from '../../scripts/project.js';
import { blocksIn } from '../backends/manual.js';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';
import { createConsumer } from './support/consumer.js';
import { pasteFiles } from './support/manual.js';
import { pack } from './support/tarball.js';
import { visit } from './support/visit.js';

const TOOLS = [
  'aurelia@2.0.0-rc.1',
  '@aurelia/router@2.0.0-rc.1',
  '@aurelia/vite-plugin@2.0.0-rc.1',
  'vite@7.3.8',
  'axios@1.22.0',
  '@microsoft/signalr@11.0.0',
  'eventsource@4.1.1',
  'ws@8.23.4',
  'altcha@3.5.0',
  'altcha-lib@2.8.0',
  'vitest@4.1.12',
  'jsdom@26.1.0',
  '@playwright/test@1.66.1',
];
/** Ends each message of SignalR's protocol. */
const RECORD_END = '\x1e';

/** A backend that takes only its newest token. `outdate` has it refuse that until the page renews. */
function serveTokens(site) {
  let serial = 0;
  const issue = () => ({ access_token: `token-${(serial += 1)}`, refresh_token: 'r' });
  site.on('POST /auth/login', issue);
  site.on('POST /auth/refresh', issue);
  return {
    issue,
    outdate: () => (serial += 1),
    gated: (answer) => (request) =>
      request.headers.authorization === `Bearer token-${serial}` ? answer : new Reply(401),
  };
}

async function signedIn(page, site, path = '/') {
  const backend = serveTokens(site);
  await page.goto(site.url + path);
  await page.evaluate(() => window.auth.login('ada@example.com', 'secret', { redirect: true }));
  return backend;
}

describe("the manual's recipe for", () => {
  const app = createConsumer();
  const tool = createRequire(app.file('package.json'));
  const inApp = (step) => () => visit(app.file('dist'), step);

  /** What each socket that the page opens has been told. `answer` is said back. */
  function serveSockets(site, answer) {
    const sockets = [];
    new (tool('ws').WebSocketServer)({ server: site.server }).on('connection', (socket, { url }) => {
      const seen = { query: new URL(url, site.url).searchParams, messages: [], isOpen: true };
      sockets.push(seen);
      socket.on('message', (data) => seen.messages.push(String(data)) === 1 && answer && socket.send(answer));
      socket.on('close', () => (seen.isOpen = false));
    });
    return sockets;
  }

  async function closesAtLogout(page, socket) {
    assert.ok(socket.isOpen);
    await page.evaluate(() => window.auth.logout(true));
    await until(() => !socket.isOpen);
  }

  before(async () => {
    const [{ tarball }] = await Promise.all([pack(), app.installTools(TOOLS)]);
    await app.npm('install', '--ignore-scripts', tarball);
    app.copy('recipes');
    pasteFiles('docs/install.md', app);
    pasteFiles('docs/recipes.md', app);
    const markup = blocksIn(`${root}/docs/recipes.md`, 'html').get('A CAPTCHA').replace('slot', 'au-slot');
    app.write('src/login-markup.js', `export const loginMarkup = ${JSON.stringify(markup)};`);
    await app.node('node_modules/vite/bin/vite.js', 'build');
  });
  after(() => app.remove());

  it(
    'axios sends the token, and repeats a post after a renewal',
    inApp(async (page, site) => {
      const backend = await signedIn(page, site);
      site.on('POST /api/orders', backend.gated({ id: 7 }));
      backend.outdate();
      const post = () => window.createApi(window.auth).post('/api/orders', { item: 'lamp' });
      assert.deepEqual((await page.evaluate(post)).data, { id: 7 });
      assert.deepEqual(
        site.asked('POST /api/orders').map(({ json }) => json),
        [{ item: 'lamp' }, { item: 'lamp' }],
      );
    }),
  );

  it(
    'SignalR connects with the token, and stops at a logout',
    inApp(async (page, site) => {
      const backend = await signedIn(page, site);
      const availableTransports = [{ transport: 'WebSockets', transferFormats: ['Text'] }];
      const offer = { negotiateVersion: 1, connectionId: 'c', connectionToken: 'c', availableTransports };
      site.on('POST /hub/negotiate', backend.gated(offer));
      const sockets = serveSockets(site, `{}${RECORD_END}`);
      await page.evaluate(() => window.createHub(window.auth, '/hub').start());
      assert.equal(sockets[0].query.get('access_token'), 'token-1');
      await closesAtLogout(page, sockets[0]);
    }),
  );

  it(
    'a WebSocket sends the token first, and closes at a logout',
    inApp(async (page, site) => {
      await signedIn(page, site);
      const sockets = serveSockets(site);
      await page.evaluate((url) => void window.openSocket(window.auth, url), site.url.replace('http', 'ws'));
      assert.equal(await until(() => sockets[0]?.messages[0]), '{"token":"token-1"}');
      await closesAtLogout(page, sockets[0]);
    }),
  );

  it(
    'an EventSource renews its token, and closes at a logout',
    inApp(async (page, site) => {
      const backend = await signedIn(page, site);
      const stream = new Reply(200, 'retry: 60000\ndata: shipped\n\n', { 'content-type': 'text/event-stream' });
      site.on('GET /api/events', backend.gated(stream));
      backend.outdate();
      const seen = await page.evaluate(async () => {
        const source = window.openEvents(window.auth, '/api/events');
        const { data } = await new Promise((heard) => (source.onmessage = heard));
        const wasClosed = source.readyState === source.CLOSED;
        await window.auth.logout(true);
        return [data, wasClosed, source.readyState === source.CLOSED];
      });
      assert.deepEqual(seen, ['shipped', false, true]);
    }),
  );

  it(
    "a CAPTCHA posts ALTCHA's answer, and a new one after a wrong password",
    inApp(async (page, site) => {
      const { createChallenge, verifySolution } = tool('altcha-lib');
      const secrets = { deriveKey: tool('altcha-lib/algorithms/pbkdf2').deriveKey, hmacSignatureSecret: 'secret' };
      const backend = serveTokens(site);
      site.on('GET /altcha', () => createChallenge({ ...secrets, algorithm: 'PBKDF2/SHA-256', cost: 10, counter: 5 }));
      site.on('POST /auth/login', ({ json }) => (json.password === 'secret' ? backend.issue() : new Reply(401, {})));

      await page.goto(`${site.url}/orders`);
      for (const password of ['wrong', 'secret']) {
        await page.getByLabel('Email').fill('ada@example.com');
        await page.getByLabel('Password', { exact: true }).fill(password);
        await page.getByText("I'm not a robot").click();
        await page.getByText('Verified').waitFor();
        await page.getByRole('button', { name: 'Log in' }).click();
        await page.getByText(password === 'wrong' ? 'Those details are wrong.' : 'Orders').waitFor();
      }
      const answers = site.asked('POST /auth/login').map(({ json }) => json.altcha);
      assert.equal(new Set(answers).size, 2);
      for (const answer of answers)
        assert.ok((await verifySolution({ ...secrets, ...JSON.parse(atob(answer)) })).verified);
    }),
  );

  it('aurelia-api gives an endpoint the token', async () => {
    await build({
      entryPoints: [app.file('src/endpoint-app.js')],
      outfile: app.file('dist/endpoint.js'),
      nodePaths: [`${root}/node_modules`],
      bundle: true,
    });
    app.write('dist/endpoint.html', '<!doctype html><body><script src="/endpoint.js"></script>');
    await visit(app.file('dist'), async (page, site) => {
      const backend = await signedIn(page, site, '/endpoint.html');
      site.on('GET /api/orders', backend.gated(['Two lamps']));
      assert.deepEqual(await page.evaluate(() => window.shop.find('orders')), ['Two lamps']);
    });
  });

  it('Vitest passes', async () => {
    assert.match(await app.node('node_modules/vitest/vitest.mjs', 'run', '--no-color', 'test/'), /Tests +1 passed/);
  });

  it(
    'Playwright passes',
    inApp(async (_page, site) => {
      serveTokens(site);
      const use = { baseURL: site.url, launchOptions: { executablePath: findBrowser() } };
      app.write(
        'playwright.config.mjs',
        `export default ${JSON.stringify({ testDir: 'e2e', timeout: 120_000, use })};`,
      );
      assert.match(await app.node('node_modules/@playwright/test/cli.js', 'test'), /1 passed/);
    }),
  );
});
