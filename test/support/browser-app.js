// Real tabs of a small Aurelia 1 app, for tests that run under node:test.
import fs from 'node:fs';
import { bundleOrigin, bundleUrl } from './bundles.js';
import { untilInPage } from './in-page.js';
import { borrowProfile } from './profile.js';
import { Reply, startSite } from './site.js';
import { until } from './waiting.js';

const pageWith = (script) =>
  `<!doctype html><meta charset="utf-8"><title>App</title><main></main><script src="${script}"></script>`;
const DEFAULT_ENTRY = "import { boot } from './browser-page.js'; boot();";

function tabOf(page) {
  const tab = {
    page,
    run: (action, argument) => page.evaluate(action, argument),
    started: () => untilInPage(page, () => window.app?.started),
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
      untilInPage(page, (wanted) => window.app?.started && document.querySelector('h1')?.textContent === wanted, name),
    stored: () => page.evaluate(() => ({ ...localStorage, ...sessionStorage })),
    async reload() {
      await page.reload();
      await tab.started();
    },
  };
  return tab;
}

/**
 * Starts the app's site and takes a browser profile that has never been there, both for the test `t`. An uncaught error in a page fails it.
 * `entry` is the source of the app's script, whose imports resolve from this folder.
 */
export async function browserApp(t, { entry = DEFAULT_ENTRY } = {}) {
  const script = await bundleUrl(entry);
  const site = await startSite({
    fallback: ({ route }) => (/^GET \/(?!api\/|auth\/)/.test(route) ? pageWith(world.script) : new Reply(404)),
  });
  const { context, giveBack } = await borrowProfile(site.url, await bundleOrigin());
  context.setDefaultTimeout(20_000);
  site.on('GET /callback.html', fs.readFileSync(new URL('../../callback.html', import.meta.url), 'utf8'));
  const sites = [site];
  const uncaught = [];
  context.on('weberror', (report) => uncaught.push(report.error()));
  t.after(async () => {
    await giveBack();
    for (const each of sites) each.close();
    if (uncaught.length) throw uncaught[0];
  });

  const world = {
    context,
    site,
    /** The address of the app's script. */
    script,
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
    /**
     * Has the site itself serve the app's script, as `change` leaves it. An app at a made-up address needs that too,
     * since the browser would not let it load a script from loopback.
     */
    async serveScript(change = (text) => text) {
      const text = await (await fetch(world.script)).text();
      site.on('GET /app.js', new Reply(200, change(text), { 'content-type': 'text/javascript' }));
      world.script = '/app.js';
    },
    hasWindows: (count) => until(() => context.pages().length === count),
  };
  return world;
}
