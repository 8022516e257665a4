// Runs a config that was pasted from the 0.2.0 manual, in a real app. Only the server's address is changed.
import assert from 'node:assert/strict';
import { transform } from 'esbuild';
import { browserApp } from '../support/browser-app.js';
import { untilInPage } from '../support/in-page.js';
import { blocksIn } from './manual.js';

/** Each recipe of the 0.2.0 manual, by its heading. */
export const blocks = blocksIn(new URL('../promises/fixtures/0.2.0/recipes.md', import.meta.url));

const ENTRY = `
  import { boot } from './browser-page.js';
  import * as account from '../../src/features/account/index.ts';
  import * as passkeys from '../../src/features/passkeys/index.ts';
  window.services = { ...account, ...passkeys };
  window.printed = window.loadPrinted((name) => ({ 'aurelia-signin/account': account, 'aurelia-signin/passkeys': passkeys })[name]);
  boot(() => ({ features: window.printed.features, ...window.printed.options })).then(() => {
    window.printed.setUpClient?.(window.app.http);
    window.app.get(window.app.plugin.FetchConfig).configure();
    window.app.ready = true;
  });`;

/** Opens an app that has the config under a heading, or under each of several. */
export function openPrinted(t, headings, startServer) {
  const printed = [headings].flat().map((heading) => {
    assert.ok(blocks.has(heading), `The 0.2.0 manual has no block under "${heading}"`);
    return blocks.get(heading);
  });
  return openWith(t, printed.join('\n'), startServer);
}

/** Opens an app whose `config` exports `options` and `logIn`. `startServer(world)` gives the backend, with its `url`. */
export async function openWith(t, config, startServer) {
  const world = await browserApp(t, { entry: ENTRY });
  const server = await startServer(world);
  const source = config.replace('https://api.example.com', server.url);
  const { code } = await transform(source, { loader: 'ts', format: 'iife', globalName: 'printed' });
  await world.context.addInitScript(`window.loadPrinted = (require) => { ${code}; return printed; };`);
  const tab = await world.open();
  const ready = () => untilInPage(tab.page, () => window.app?.ready);
  await ready();

  const callPrinted =
    (name) =>
    (...args) =>
      tab.run(
        async ([wanted, list]) => {
          try {
            return { value: await window.printed[wanted](window.app.auth, ...list) };
          } catch (error) {
            return { error: { ...error, message: error.message, body: error.body } };
          }
        },
        [name, args],
      );

  return {
    server,
    tab: {
      ...tab,
      logIn: callPrinted('logIn'),
      signUp: callPrinted('signUp'),
      token: () => tab.run(() => window.app.auth.getAccessToken()),
      secondsLeft: () => tab.run(() => (window.app.auth.getExpiresAt() - Date.now()) / 1000),
      reload: () => tab.reload().then(ready),
      /** The device sleeps for this long, and wakes. */
      sleep: (seconds) =>
        tab.run((ms) => {
          const { now } = Date;
          Date.now = () => now() + ms;
          window.dispatchEvent(new Event('focus'));
        }, seconds * 1000),
    },
  };
}
