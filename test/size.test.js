// The size budgets, in bytes after minifying and gzipping. `npm run bench -- sizes` shows where the bytes are.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { bundleOf, bytesOfPart, firstLoadOf, MAIN, OIDC, PARTS } from '../bench/bundles.js';

const holdsProtocolLibrary = ({ files }) =>
  [...files].some(([file, bytes]) => bytes > 0 && file.includes('oauth4webapi'));

for (const [name, { budget }] of Object.entries(PARTS)) {
  test(`${name} keeps to its budget`, async () => {
    const bytes = await bytesOfPart(name);
    assert.ok(bytes > 0 && bytes <= budget, `${name} has ${bytes} bytes, and its budget is ${budget}.`);
  });
}

/** The features and the form, as far as a bundle holds code of theirs. */
async function featuresIn(...modules) {
  const files = [...(await bundleOf(...modules)).files].filter(([, bytes]) => bytes > 0);
  return [
    ...new Set(
      files.flatMap(([file]) => /^src\/(?:features\/([^/]+)|(form))\//.exec(file)?.slice(1).filter(Boolean) ?? []),
    ),
  ].sort();
}

test('a lean app holds no feature that it does not list', async () => {
  assert.deepEqual(await featuresIn(...PARTS.lean.modules), []);
  assert.deepEqual(
    await featuresIn({ from: './src/aurelia2/lean.ts', names: ['AuthConfiguration', 'IAuthService'] }),
    [],
  );
  assert.deepEqual(await featuresIn(...PARTS.renewal.modules), ['renewal']);
});

test('the main entries hold the standard features and no other', async () => {
  for (const entry of [MAIN, './src/aurelia2/index.ts']) {
    assert.deepEqual(await featuresIn(entry), [
      'cookie-session',
      'oauth',
      'popup',
      'providers',
      'redirect',
      'renewal',
      'user',
    ]);
  }
});

test('only an app that imports oidc gets any of oauth4webapi', async () => {
  const entries = fs
    .readdirSync(new URL('../src', import.meta.url), { recursive: true })
    .map((file) => `./src/${file.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith('/index.ts'));
  const holders = [];
  for (const entry of entries) if (holdsProtocolLibrary(await bundleOf(entry))) holders.push(entry);
  assert.ok(entries.includes(MAIN));
  assert.deepEqual(holders, [OIDC, './src/oidc/protocol/index.ts']);
});

test('an OpenID app starts before oauth4webapi has come', async () => {
  const library = await bundleOf({ from: 'oauth4webapi', names: ['processAuthorizationCodeResponse'] });
  assert.ok((await bundleOf(MAIN, OIDC)).bytes - (await firstLoadOf([MAIN, OIDC])) > library.bytes);
});
