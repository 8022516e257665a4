// Runs each library in an app of its own: its own servers, browser profile and process.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { aurelia1Builds } from '../scripts/aurelia1-builds.js';
import { until } from '../test/support/waiting.js';
import { startServers } from './servers.js';

export async function appScript(name) {
  const entryPoints = [fileURLToPath(new URL(`pages/${name}.js`, import.meta.url))];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    minify: true,
    target: 'es2022',
    plugins: [aurelia1Builds],
    write: false,
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

async function startApp(browser, name, query) {
  const servers = await startServers(await appScript(name));
  const context = await browser.newContext();
  context.setDefaultTimeout(120_000);
  const uncaught = [];
  context.on('weberror', (report) => uncaught.push(report.error()));

  async function openTab() {
    const page = await context.newPage();
    await page.goto(`${servers.app.url}/${query}`);
    await page.evaluate(() => window.started);
    return page;
  }

  const page = await openTab();
  const app = {
    servers,
    context,
    page,
    openTab,
    /** Fails unless the library in this tab is signed in, with a token that the server accepts. */
    async checkSignedIn(tab = page) {
      const [signedIn, token] = await tab.evaluate(async () => [
        await window.library.isAuthenticated(),
        await window.library.freshToken(),
      ]);
      assert.ok(signedIn === true && servers.accepts(token), `${name} is not signed in.`);
    },
    /** Signs in by popup, and resolves with the milliseconds from the provider's redirect to being signed in. */
    async signIn() {
      const signedInAt = await page.evaluate(async () => {
        await window.library.logout();
        if (await window.library.isAuthenticated()) throw new Error('The logout had no effect.');
        await window.library.popup();
        return Date.now();
      });
      await app.checkSignedIn();
      await until(() => context.pages().length === 1);
      return signedInAt - servers.redirectedAt;
    },
    async close() {
      await context.close();
      servers.close();
      assert.deepEqual(uncaught, [], `${name} threw in its page.`);
    },
  };
  return app;
}

/** Gives `measure` a signed-in app for each name, and closes them afterwards. */
export async function withApps(browser, names, measure, query = '') {
  const apps = {};
  for (const name of names) {
    apps[name] = await startApp(browser, name, query);
    await apps[name].signIn();
  }
  const result = await measure(apps);
  for (const app of Object.values(apps)) await app.close();
  return result;
}
