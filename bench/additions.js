// What the dialog, the account page, each language and each preset add to an app, and that one which imports none gets none.
import fs from 'node:fs';
import { bundleOf, MAIN } from './bundles.js';
import { OURS } from './libraries.js';
import { PRESET_LIMIT, PRESETS, weigh } from './presets.js';
import { kilobytes } from './report.js';

const LOCALES = './src/locales/index.ts';
const AGAIN = ['./src/features/again/index.ts', './src/dialog.ts'];
const PAGE = './src/account-page.ts';
/** The page is of no use without `account()`, which the form's app has for its own flows. */
const WITH_FORM = [MAIN, './src/features/account/index.ts', './src/form.ts'];

const LANGUAGES = fs
  .readdirSync(new URL('../src/locales', import.meta.url))
  .flatMap((file) => /^(\w\w)\.ts$/.exec(file)?.[1] ?? []);

const sizeRow = (measure, bytes, limit, figure = kilobytes(bytes)) => ({
  measure,
  target: limit ? `at most ${kilobytes(limit)}` : 'nothing',
  figures: { [OURS]: figure },
  met: bytes <= limit,
});

export async function measureAdditions() {
  const app = await bundleOf(...WITH_FORM);
  const addedBy = async (...modules) => (await bundleOf(...WITH_FORM, ...modules)).bytes - app.bytes;
  const unasked = [...app.files]
    .filter(([file]) => /^src\/(account-page|locales)|lean-qr/.test(file))
    .reduce((sum, [, bytes]) => sum + bytes, 0);
  const rows = [
    sizeRow('What `signInAgain` and the dialog add to an app with the form', await addedBy(...AGAIN), 4000),
    sizeRow('What the account page adds to an app with the form, with its QR library', await addedBy(PAGE), 10_000),
    sizeRow('What the account page and the locales add to an app that imports neither', unasked, 0, `${unasked} B`),
  ];
  for (const name of LANGUAGES)
    rows.push(sizeRow(`What the locale \`${name}\` adds`, await addedBy({ from: LOCALES, names: [name] }), 3000));
  for (const name of PRESETS.keys())
    rows.push(sizeRow(`What \`${name}()\` adds to its features`, (await weigh(name)).bytes, PRESET_LIMIT));
  return rows;
}
