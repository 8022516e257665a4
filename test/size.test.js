// The size budgets, in bytes after minifying and gzipping. `npm run bench -- sizes` shows where the bytes are.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { bundleOf, bytesThatOidcAdds, MAIN, OIDC } from '../bench/bundles.js';

const MAIN_BUDGET = 22_500;
const OIDC_SHARE_OF_PEER = 0.6;

const holdsProtocolLibrary = ({ files }) =>
  [...files].some(([file, bytes]) => bytes > 0 && file.includes('oauth4webapi'));

test('the main entry keeps to its budget', async () => {
  const { bytes } = await bundleOf(MAIN);
  assert.ok(bytes <= MAIN_BUDGET, `The main entry has ${bytes} bytes, and its budget is ${MAIN_BUDGET}.`);
});

test('oidc adds well under what oidc-client-ts would', async () => {
  const added = await bytesThatOidcAdds();
  const budget = Math.floor((await bundleOf('oidc-client-ts')).bytes * OIDC_SHARE_OF_PEER);
  assert.ok(added <= budget, `oidc adds ${added} bytes, and its budget is ${budget}.`);
});

test('only an app that imports oidc gets any of oauth4webapi', async () => {
  const entries = fs
    .readdirSync(new URL('../src', import.meta.url), { recursive: true })
    .map((file) => `./src/${file.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith('/index.ts'));
  const holders = [];
  for (const entry of entries) if (holdsProtocolLibrary(await bundleOf(entry))) holders.push(entry);
  assert.ok(entries.includes(MAIN));
  assert.deepEqual(holders, [OIDC]);
});
