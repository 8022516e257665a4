// What the account page and each language add to an app, and that an app which imports neither gets none of them.
import fs from 'node:fs';
import { bundleOf, MAIN } from './bundles.js';
import { OURS } from './libraries.js';

const LOCALES = './src/locales/index.ts';
const PAGE = './src/account-page.ts';
/** The page is of no use without `account()`, which the form's app has for its own flows. */
const WITH_FORM = [MAIN, './src/features/account/index.ts', './src/form.ts'];

const LANGUAGES = fs
  .readdirSync(new URL('../src/locales', import.meta.url))
  .flatMap((file) => /^(\w\w)\.ts$/.exec(file)?.[1] ?? []);

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} KB`;

const sizeRow = (measure, bytes, limit, figure = kilobytes(bytes)) => ({
  measure,
  target: limit ? `at most ${kilobytes(limit)}` : 'nothing',
  figures: { [OURS]: figure },
  met: bytes <= limit,
});

export async function measurePageAndLocales() {
  const app = await bundleOf(...WITH_FORM);
  const addedBy = async (module) => (await bundleOf(...WITH_FORM, module)).bytes - app.bytes;
  const unasked = [...app.files]
    .filter(([file]) => /^src\/(account-page|locales)|lean-qr/.test(file))
    .reduce((sum, [, bytes]) => sum + bytes, 0);
  const rows = [
    sizeRow('What the account page adds to an app with the form, with its QR library', await addedBy(PAGE), 10_000),
    sizeRow('What the account page and the locales add to an app that imports neither', unasked, 0, `${unasked} B`),
  ];
  for (const name of LANGUAGES)
    rows.push(sizeRow(`What the locale \`${name}\` adds`, await addedBy({ from: LOCALES, names: [name] }), 3000));
  return rows;
}
