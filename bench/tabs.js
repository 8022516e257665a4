import assert from 'node:assert/strict';
import { withApps } from './apps.js';
import { LIBRARIES, OURS } from './libraries.js';
import { figuresOf } from './report.js';
import { TOKEN_LIFE_SECONDS } from './servers.js';

const TAB_COUNTS = [1, 8, 32];

/** Moves every clock past the token's expiry, and has all tabs ask for a token at one signal. */
async function refreshesForOneExpiry(name, servers, tabs) {
  servers.skippedMs += 2 * TOKEN_LIFE_SECONDS * 1000;
  servers.refreshes = 0;
  await Promise.all(
    tabs.map((tab) =>
      tab.evaluate((ms) => {
        window.probe.skipTo(ms);
        window.signal = new BroadcastChannel('bench');
        window.token = new Promise((heard) => {
          window.signal.onmessage = heard;
        }).then(() => {
          window.signal.close();
          return window.library.freshToken();
        });
      }, servers.skippedMs),
    ),
  );
  await tabs[0].evaluate(() => new BroadcastChannel('bench').postMessage('go'));
  const tokens = await Promise.all(tabs.map((tab) => tab.evaluate(() => window.token)));
  assert.ok(tokens.every(servers.accepts), `A tab of ${name} got no valid token.`);
  return servers.refreshes;
}

export async function measureTabs(browser) {
  const counts = {};
  // aurelia-auth has no renewal.
  for (const name of LIBRARIES.filter((each) => each !== 'aurelia-auth')) {
    counts[name] = [];
    await withApps(
      browser,
      [name],
      async ({ [name]: { servers, page, openTab } }) => {
        const tabs = [page];
        for (const count of TAB_COUNTS) {
          while (tabs.length < count) tabs.push(await openTab());
          counts[name].push(await refreshesForOneExpiry(name, servers, tabs));
        }
      },
      '?on-demand',
    );
  }
  return [
    {
      measure: `Refresh requests for one expiry, with ${TAB_COUNTS.join(' / ')} tabs`,
      target: '1',
      figures: figuresOf(counts, (each) => each.join(' / ')),
      met: counts[OURS].every((count) => count === 1),
    },
  ];
}
