// The manual's code, for tests that run it as printed.
import assert from 'node:assert/strict';
import fs from 'node:fs';

/** The first TypeScript block under each heading of a Markdown file. */
export function blocksIn(file) {
  const sections = fs.readFileSync(file, 'utf8').split(/^##? /m);
  const pairs = sections.map((section) => [section.split('\n')[0], /^```ts\n(.*?)^```/ms.exec(section)?.[1]]);
  return new Map(pairs.filter(([, code]) => code));
}

/** The part of a journey's backend that says where its recipe is printed, and holds that code. */
export function recipe(page, name) {
  const source = blocksIn(new URL(`../../docs/backends/${page}`, import.meta.url)).get(name);
  assert.ok(source, `docs/backends/${page} has no block under "${name}"`);
  return { name, page: `${page}#${name.toLowerCase().replaceAll(' ', '-')}`, source };
}
