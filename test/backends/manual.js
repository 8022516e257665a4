// The manual's code, for tests that run it as printed.
import assert from 'node:assert/strict';
import fs from 'node:fs';

/** The journey's app is lean, so it adds the features that the main entry has built in. */
const BUILT_IN = `
  import { cookieSession, renewal, userProfile } from 'aurelia-signin/lean';
  export const options = { features: [cookieSession(), renewal(), userProfile()] };`;

/** The first block in a language under each heading of a Markdown file. */
export function blocksIn(file, language = 'ts') {
  const block = new RegExp(`^\`{3}${language}\\n(.*?)^\`{3}`, 'ms');
  const sections = fs.readFileSync(file, 'utf8').split(/^##? /m);
  return new Map(sections.map((text) => [text.split('\n')[0], block.exec(text)?.[1]]).filter(([, code]) => code));
}

export const pageOf = (name) => new URL(`../../docs/backends/${name}`, import.meta.url);

/** The part of a journey's backend that the manual gives: where its recipe is, its code, and any markup for the form. */
export function recipe(page, name) {
  const code = blocksIn(pageOf(page)).get(name);
  assert.ok(code, `docs/backends/${page} has no block under "${name}"`);
  const anchor = name.toLowerCase().replaceAll(' ', '-');
  return {
    name,
    page: `${page}#${anchor}`,
    source: code + BUILT_IN,
    loginMarkup: blocksIn(pageOf(page), 'html').get(name),
  };
}
