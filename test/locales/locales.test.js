import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { tsImport } from 'tsx/esm/api';
import ts from 'typescript';
import { bundleOf, MAIN } from '../../bench/bundles.js';
import { programInMemory } from '../../scripts/memory-program.js';
import { root } from '../../scripts/project.js';

const source = (file) => tsImport(`../../src/${file}.ts`, import.meta.url);
const locales = { ...(await source('locales/index')) };
const { SHARED_TEXTS } = await source('ui/texts');
const { FORM_TEXTS } = await source('form/texts');
const { DIALOG_TEXTS } = await source('dialog/texts');
const { ACCOUNT_TEXTS } = await source('account-page/texts');
const english = { ...SHARED_TEXTS, ...FORM_TEXTS, ...DIALOG_TEXTS, ...ACCOUNT_TEXTS };

/** An empty text takes its part away, so that must agree too. */
const shapeOf = (texts) =>
  Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, text && (text.match(/{[^}]*}/g) ?? []).sort()]));

const filesIn = ({ files }, pattern) =>
  [...files].flatMap(([file, bytes]) => (bytes && pattern.test(file) ? file : []));

test('there are eight locales, each with the keys and the placeholders of the English texts', () => {
  assert.deepEqual(Object.keys(locales), ['ar', 'de', 'es', 'fr', 'ja', 'nl', 'pt', 'zh']);
  for (const [name, texts] of Object.entries(locales)) assert.deepEqual(shapeOf(texts), shapeOf(english), name);
});

test('no locale keeps an English phrase, and each is in its own script', () => {
  const scripts = { ar: /\p{sc=Arabic}/u, ja: /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u, zh: /\p{sc=Han}/u };
  for (const [name, texts] of Object.entries(locales)) {
    // A single word, such as "Code", may be the same.
    const isEnglish = (key) => texts[key] === english[key] && english[key].includes(' ');
    const isForeign = (key) => texts[key] && scripts[name]?.test(texts[key]) === false;
    assert.deepEqual([name, ...Object.keys(texts).filter((key) => isEnglish(key) || isForeign(key))], [name]);
  }
});

test("a locale that lacks any element's key does not compile, and a whole one fits each element", () => {
  const lacking = ['wrongLogin', 'loginTitle', 'dialogStay', 'accountSave'];
  const file = path.join(root, 'src', 'own-locale.ts');
  const text = `
    import type { AuthAccountTexts } from './account-page/texts.js';
    import type { AuthDialogTexts } from './dialog/texts.js';
    import type { AuthFormTexts } from './form/texts.js';
    import { type AuthLocale, de } from './locales/index.js';
    const fitting: [AuthFormTexts, AuthDialogTexts, AuthAccountTexts] = [de, de, de];
    ${lacking.map((key) => `{ const { ${key}, ...rest } = de; const own: AuthLocale = rest; }`).join('\n')}`;
  const program = programInMemory(new Map([[file, text]]));
  const faults = program
    .getSemanticDiagnostics(program.getSourceFile(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ').split(' in type')[0]);
  assert.deepEqual(
    faults,
    lacking.map((key) => `Property '${key}' is missing`),
  );
});

test('an app bundles only the locale that it imports', async () => {
  for (const name of Object.keys(locales)) {
    const bundle = await bundleOf({ from: './src/locales/index.ts', names: [name] });
    assert.deepEqual(filesIn(bundle, /./), [`src/locales/${name}.ts`]);
  }
});

test('each element bundles only its own English, and only the account page has the QR library', async () => {
  for (const [entry, expected] of [
    ['form', ['src/form/texts.ts']],
    ['account-page', ['node_modules/lean-qr/nano.mjs', 'src/account-page/texts.ts']],
  ]) {
    for (const folder of ['src', 'src/aurelia2']) {
      const bundle = await bundleOf(MAIN, `./${folder}/${entry}.ts`);
      assert.deepEqual(filesIn(bundle, /(?<!ui)\/texts\.ts|locales|lean-qr/).sort(), expected, `${folder}/${entry}`);
    }
  }
});
