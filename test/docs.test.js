// The manual's links, and the files that its map of the code names, must exist.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { root } from '../scripts/project.js';

const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const proseOf = (file) => read(file).replace(/^```[^]*?^```/gm, '');
const manual = fs
  .readdirSync(path.join(root, 'docs'), { recursive: true })
  .filter((file) => file.endsWith('.md'))
  .map((file) => path.join('docs', file));

const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) =>
  [...proseOf(page).matchAll(/]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, target, anchor]) => ({
    page,
    file: target ? path.join(path.dirname(page), target) : page,
    anchor,
  }));

test('every link leads to a file and a heading that exist', () => {
  const links = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', 'sample/README.md', ...manual].flatMap(linksOf);
  const isDead = ({ file, anchor }) =>
    !fs.existsSync(path.join(root, file)) || (anchor && !anchorsOf(file).includes(anchor));
  assert.ok(links.some(({ anchor }) => anchor));
  assert.deepEqual(links.filter(isDead), []);
});

test('every source file that the architecture page names exists', () => {
  const named = [...proseOf('docs/architecture.md').matchAll(/`([\w-]+\/[\w/-]+\.ts)`/g)].map(([, file]) => file);
  assert.ok(named.includes('core/auth-api.ts'));
  assert.deepEqual(
    named.filter((file) => !fs.existsSync(path.join(root, 'src', file))),
    [],
  );
});

test('every rule of RFC 9700 names tests that exist, or says whose choice it is', () => {
  const section = read('docs/contributing/rfc-9700.md');
  const cells = [...section.matchAll(/^\| \d.*\| (.*) \|$/gm)].map(([, cell]) => cell);
  assert.ok(cells.length > 0);
  for (const cell of cells.filter((each) => each !== "The app's choice")) {
    for (const named of cell.split(/; (?=\[)/)) {
      const [, file, titles] =
        /^\[.+?]\(\.\.\/\.\.\/(test\/.+?)\)((?: “.+?”)+)$/.exec(named) ?? assert.fail(`No test in: ${cell}`);
      const source = read(file);
      for (const [, title] of titles.matchAll(/“(.+?)”/g))
        assert.ok(source.includes(`'${title}'`) || source.includes(`"${title}"`), `${file} has no test “${title}”.`);
    }
  }
});
