// What each backend's preset adds to an app, beyond the features that it brings.
import fs from 'node:fs';
import { bundleOf, PARTS } from './bundles.js';

const ENTRY = './src/backends/index.ts';

export const PRESET_LIMIT = 1500;

/** Each preset's file under src/backends/, by its name. */
export const PRESETS = new Map(
  [
    ...fs
      .readFileSync(new URL(`.${ENTRY}`, import.meta.url), 'utf8')
      .matchAll(/^export { (\w+) } from '\.\/(.+)\.js'/gm),
  ].map(([, name, file]) => [name, `src/backends/${file}.ts`]),
);

/** The features that a preset may bring, by the file that defines each. */
const FEATURES = {
  'src/features/account/feature.ts': 'account',
  'src/features/cookie-session/index.ts': 'cookieSession',
  'src/features/renewal/index.ts': 'renewal',
  'src/features/user/index.ts': 'userProfile',
};

/** A lean app with one preset: the `files` that give it code, and the gzipped `bytes` over an app with only its features. */
export async function weigh(name) {
  const { bytes, files: all } = await bundleOf(...PARTS.lean.modules, { from: ENTRY, names: [name] });
  const files = [...all].filter(([, size]) => size > 0).map(([file]) => file);
  const features = files
    .filter((file) => file in FEATURES)
    .map((file) => ({ from: `./${file}`, names: [FEATURES[file]] }));
  return { files, bytes: bytes - (await bundleOf(...PARTS.lean.modules, ...features)).bytes };
}
