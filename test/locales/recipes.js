// The recipes of docs/look-and-language.md, as they are printed, on the real packages.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { compile } from 'tailwindcss';
import { codeBlocks } from '../../scripts/doc-examples.js';

const sections = fs.readFileSync(new URL('../../docs/look-and-language.md', import.meta.url), 'utf8').split(/^## /m);
const packageFile = (name) => fs.readFileSync(new URL(import.meta.resolve(name)), 'utf8');

function printed(heading, language) {
  const text = sections.find((section) => section.startsWith(`${heading}\n`)) ?? '';
  const block = codeBlocks({ text }).find((each) => each.language === language);
  return block?.code ?? assert.fail(`The page has no ${language} block under "${heading}".`);
}

async function classesUnder(heading) {
  return (await import(`data:text/javascript,${encodeURIComponent(printed(heading, 'ts'))}`)).classes;
}

export async function bootstrap(file = 'bootstrap.css') {
  const styles = packageFile(`bootstrap/dist/css/${file}`) + printed('The layout', 'css');
  return { classes: await classesUnder('Bootstrap'), styles };
}

export async function tailwind() {
  const classes = await classesUnder('Tailwind');
  const { build } = await compile(packageFile('tailwindcss/index.css') + printed('The layout', 'css'));
  return { classes, styles: build(Object.values(classes).flatMap((names) => names.split(' '))) };
}

/** The script of an Aurelia 2 app that registers the recipe, and the expression that it binds `texts` to. */
export function i18n() {
  const entry = `${printed('@aurelia/i18n', 'ts').replace('aurelia-signin/locales', '../../src/locales/index.ts')}
    import { I18N } from '@aurelia/i18n';
    import { boot } from '../locales/page-aurelia2.js';
    window.services = { I18N };
    boot(i18n);`;
  return { entry, texts: /texts\.bind="(.*?)"/.exec(printed('@aurelia/i18n', 'html'))[1] };
}
