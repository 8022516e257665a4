// Several APIs and DPoP. The libraries are set up for these by the page's query.
import assert from 'node:assert/strict';
import { withApps } from './apps.js';
import { OURS } from './libraries.js';
import { figuresOf } from './report.js';
import { interleaved, withSpread } from './rounds.js';

const OUR_PAGE = 'aurelia-signin-oidc';
const PEER = 'oidc-client-ts';
const TAB_COUNT = 32;
const APIS = ['/orders', '/reports', '/people'];
const PROOFS_IN_BATCH = 50;

async function requestsForThreeTokens({ servers, page, openTab }) {
  const tabs = [page];
  while (tabs.length < TAB_COUNT) tabs.push(await openTab());
  const waitForSignal = (apis) => {
    window.signal = new BroadcastChannel('bench');
    window.tokens = new Promise((heard) => (window.signal.onmessage = heard)).then(() =>
      Promise.all(apis.map(window.library.freshToken)),
    );
  };
  await Promise.all(tabs.map((tab) => tab.evaluate(waitForSignal, APIS)));
  servers.refreshes = 0;
  await page.evaluate(() => new BroadcastChannel('bench').postMessage('go'));
  const tokens = (await Promise.all(tabs.map((tab) => tab.evaluate(() => window.tokens)))).flat();
  assert.ok(tokens.every(servers.accepts), 'A tab got no valid token.');
  assert.equal(new Set(tokens).size, APIS.length);
  return servers.refreshes;
}

export async function measureApis(browser) {
  const count = await withApps(browser, [OUR_PAGE], (apps) => requestsForThreeTokens(apps[OUR_PAGE]));
  return [
    {
      measure: `Token requests when ${TAB_COUNT} tabs want the tokens of ${APIS.length} APIs`,
      target: String(APIS.length),
      figures: { [OURS]: String(count) },
      met: count === APIS.length,
    },
  ];
}

async function microsecondsPerProof(page) {
  const [ms, proofs] = await page.evaluate(async (count) => {
    const made = [];
    const began = performance.now();
    while (made.length < count) made.push(await window.library.proof());
    return [performance.now() - began, made];
  }, PROOFS_IN_BATCH);
  assert.equal(new Set(proofs.filter((proof) => proof?.split('.').length === 3)).size, PROOFS_IN_BATCH);
  return (ms * 1000) / PROOFS_IN_BATCH;
}

export async function measureProofs(browser) {
  const names = [OUR_PAGE, PEER];
  const measure = (apps) =>
    interleaved(names, { warmUp: 3, rounds: 15 }, (name) => microsecondsPerProof(apps[name].page));
  const times = await withApps(browser, names, measure, '?dpop');
  const [ours, peers] = names.map((name) => times[name]);
  return [
    {
      measure: 'A DPoP proof for a request',
      target: 'stated beside oidc-client-ts',
      figures: figuresOf({ [OURS]: ours, [PEER]: peers }, withSpread('µs')),
      met: true,
      ratio: ours.median / peers.median,
    },
  ];
}
