// The whole sample on free ports with a data folder of its own, and a browser to use it in.
import assert from 'node:assert/strict';
import { after, afterEach, before } from 'node:test';
import { buildSample } from '../../../scripts/builds.js';
import { sharedBrowser } from '../../support/shared-browser.js';
import { startServer } from '../../sample/support/server.js';

export { ADMIN, DONOR } from '../../sample/support/server.js';

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 320, height: 640 };

/**
 * Call inside `describe`. `app` is a folder under sample/, and `env` holds what `npm start` would read.
 * Any uncaught error or breach of the Content-Security-Policy, in any window, fails the test that caused it.
 */
export function useSample(app, env = {}) {
  const contexts = [];
  const faults = [];

  const sample = {
    /** See test/sample/support/server.js. */
    server: undefined,
    url: (route) => sample.server.origins[app] + route,

    /** Opens a route in a fresh browser profile. `options` are Playwright's for a context. */
    async open(route = '/', options = {}) {
      const context = await (await sharedBrowser()).newContext({ viewport: DESKTOP, ...options });
      contexts.push(context);
      context.setDefaultTimeout(30_000);
      context.on('weberror', (fault) => faults.push(fault.error().stack ?? String(fault.error())));
      context.on('console', (message) => {
        if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
      });
      return sample.openTab(context, route);
    },

    async openTab(context, route = '/') {
      const page = await context.newPage();
      await page.goto(sample.url(route));
      return page;
    },

    /** For a test that causes a fault on purpose. */
    takeFaults: () => faults.splice(0),
  };

  before(async () => {
    await buildSample(app);
    sample.server = await startServer({ ACCESS_TOKEN_SECONDS: '600', ...env });
  });
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    assert.deepEqual(sample.takeFaults(), []);
  });
  after(async () => {
    await sample.server?.stop();
  });
  return sample;
}
