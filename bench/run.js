// npm run bench [-- sizes additions calls popup rest idle tabs user again apis proofs growth]
// Prints Markdown; progress goes to stderr. docs/performance.md and docs/contributing/benchmarks.md give the method.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installPackages, root } from '../scripts/project.js';

const PEERS = ['aurelia-auth', 'aurelia-authentication', 'oidc-client-ts', '@auth0/auth0-spa-js'];

installPackages();
const { launchBrowser } = await import('../scripts/browser.js');
const { resultTable } = await import('./report.js');
const { measureSizes, partSizes, sizeBreakdown } = await import('./sizes.js');
const parts = {
  sizes: measureSizes,
  additions: (await import('./additions.js')).measureAdditions,
  calls: (await import('./calls.js')).measureCalls,
  popup: (await import('./popup.js')).measurePopup,
  rest: (await import('./rest.js')).measureRest,
  idle: (await import('./idle.js')).measureIdle,
  tabs: (await import('./tabs.js')).measureTabs,
  user: (await import('./user.js')).measureUser,
  again: (await import('./again.js')).measureAgain,
  apis: (await import('./workplace.js')).measureApis,
  proofs: (await import('./workplace.js')).measureProofs,
  growth: (await import('./growth.js')).measureGrowth,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
if (unknown) {
  console.error(`There is no benchmark named ${unknown}. Choose from: ${Object.keys(parts).join(', ')}.`);
  process.exit(1);
}

const [load] = os.loadavg();
const browser = await launchBrowser();
const rows = [];
for (const name of chosen) {
  const began = performance.now();
  rows.push(...(await parts[name](browser)));
  console.error(`${name}: ${Math.round((performance.now() - began) / 1000)} s`);
}

const withVersion = (name) =>
  `${name} ${JSON.parse(fs.readFileSync(path.join(root, 'node_modules', name, 'package.json'), 'utf8')).version}`;
console.log(`\n${resultTable(rows)}\n`);
console.log(
  `Measured on ${os.availableParallelism()} cores (${os.cpus()[0]?.model}) with ${Math.round(os.totalmem() / 2 ** 30)} GB, under ${os.type()}, ` +
    `in Chromium ${browser.version()}, with a load average of ${load.toFixed(1)} at the start. Peers: ${PEERS.map(withVersion).join(', ')}.`,
);
if (chosen.includes('sizes')) console.log(`\n${await partSizes()}\n\n${await sizeBreakdown()}`);
await browser.close();
