// The manual's code, as it is printed.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { codeBlocks, manualPages } from '../../../scripts/doc-examples.js';

const blocksOf = (page) => codeBlocks(manualPages().find(({ name }) => name === page));

/** The arguments of the one `npm` command in a page's blocks that matches. */
export function printedCommand(page, pattern) {
  const commands = blocksOf(page)
    .flatMap(({ code }) => code.split('\n'))
    .filter((line) => line.startsWith('npm ') && pattern.test(line));
  assert.equal(commands.length, 1, `${page} should print one command like ${pattern}`);
  return commands[0].replace(/ +#.*/, '').split(' ').slice(1);
}

/** Writes each block that names its file into the app. `headings` picks the parts of the page, each up to the next heading. */
export function pasteFiles(page, app, ...headings) {
  const { text } = manualPages().find(({ name }) => name === page);
  const parts = text.split(/^#+ /m).filter((part) => !headings.length || headings.includes(part.split('\n')[0]));
  const named = parts.flatMap((part) => codeBlocks({ name: page, text: part })).filter(({ file }) => file);
  assert.ok(named.length, `${page} should print a block whose first line names its file`);
  for (const { file, code } of named) app.write(file, code);
}

/** Changes the one line that takes the README's app from the demo to a server, which is at `url`. */
export function moveToOwnServer(app, url) {
  const line = blocksOf('README.md').find(({ code }) => code.startsWith('baseUrl')).code;
  const config = fs.readFileSync(app.file('src/auth-config.ts'), 'utf8');
  app.write('src/auth-config.ts', config.replace(/backend: .*\n/, line.replace('https://api.example.com', url)));
}
