// Real tabs of a small Aurelia 1 app, for tests that run under node:test.
import fs from 'node:fs';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { aurelia1Builds } from '../../scripts/aurelia1-builds.js';
import { launchLightBrowser } from '../../scripts/browser.js';
import { Reply, startSite } from './site.js';
import { until } from './waiting.js';

const support = fileURLToPath(new URL('.', import.meta.url));
const PAGE = '<!doctype html><meta charset="utf-8"><title>App</title><main></main><script src="/app.js"></script>';
const DEFAULT_ENTRY = "import { boot } from './browser-page.js'; boot();";

const bundles = new Map();
let browser;
after(async () => (await browser)?.close());

function bundle(entry) {
  if (!bundles.has(entry)) {
    const stdin = { contents: entry, resolveDir: support };
    bundles.set(
      entry,
      build({ stdin, bundle: true, plugins: [aurelia1Builds], write: false, logLevel: 'error' }).then(
        ({ outputFiles }) => outputFiles[0].text,
      ),
    );
  }
  return bundles.get(entry);
}

function tabOf(page) {
  const tab = {
    page,
    run: (action, argument) => page.evaluate(action, argument),
    started: () => page.waitForFunction(() => window.app?.started),
    /** Calls an AuthService method, or one such as 'Account.cancel' of a class in `window.services`. Resolves with { value } or { error }. */
    call: (method, ...args) =>
      page.evaluate(
        async ([name, list]) => {
          try {
            const [member, owner] = name.split('.').reverse();
            const service = owner ? window.app.get(window.services[owner]) : window.app.auth;
            return { value: await service[member](...list) };
          } catch (error) {
            return { error: { ...error, message: error.message } };
          }
        },
        [method, args],
      ),
    signedIn: () => page.evaluate(() => window.app.auth.authenticated),
    /** The payloads of one event so far. */
    published: (name) =>
      page.evaluate(
        (wanted) => window.app.events.filter(([event]) => event === wanted).map(([, payload]) => payload),
        name,
      ),
    /** The status of a request through the shared HttpClient. */
    fetch: (url, init) =>
      page.evaluate((args) => window.app.http.fetch(...args).then(({ status }) => status), [url, init]),
    shows: (name) =>
      page.waitForFunction(
        (wanted) => window.app?.started && document.querySelector('h1')?.textContent === wanted,
        name,
      ),
    stored: () => page.evaluate(() => ({ ...localStorage, ...sessionStorage })),
    async reload() {
      await page.reload();
      await tab.started();
    },
  };
  return tab;
}

/**
 * Starts the app's site and a fresh browser profile, both of which end with the test `t`. An uncaught error in a page fails it.
 * `entry` is the source of the app's script, whose imports resolve from this folder.
 */
export async function browserApp(t, { entry = DEFAULT_ENTRY } = {}) {
  browser ??= launchLightBrowser();
  const context = await (await browser).newContext();
  context.setDefaultTimeout(20_000);
  const site = await startSite({
    fallback: ({ route }) => (/^GET \/(?!api\/|auth\/)/.test(route) ? PAGE : new Reply(404)),
  });
  site.on('GET /app.js', new Reply(200, await bundle(entry), { 'content-type': 'text/javascript' }));
  site.on('GET /callback.html', fs.readFileSync(new URL('../../callback.html', import.meta.url), 'utf8'));
  const sites = [site];
  const uncaught = [];
  context.on('weberror', (report) => uncaught.push(report.error()));
  t.after(async () => {
    await context.close();
    for (const each of sites) each.close();
    if (uncaught.length) throw uncaught[0];
  });

  const world = {
    context,
    site,
    /** Starts another server, such as a provider's or a second API. */
    async otherSite(settings) {
      sites.push(await startSite(settings));
      return sites.at(-1);
    },
    /** Sets the plugin's options for all tabs and opens the first, in `page` if given. `setup` takes `root` (pushState) and `clientBaseUrl`. */
    async open(path = '/', options = {}, setup = {}, page = undefined) {
      await context.addInitScript(
        (value) => {
          window.setup = value;
        },
        { ...setup, options },
      );
      return world.tab(path, page);
    },
    async tab(path = '/', page = undefined) {
      const tab = tabOf(page ?? (await context.newPage()));
      await tab.page.goto(site.url + path);
      await tab.started();
      return tab;
    },
    hasWindows: (count) => until(() => context.pages().length === count),
  };
  return world;
}
