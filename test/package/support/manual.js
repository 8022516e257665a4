// The manual's code, as it is printed.
import assert from 'node:assert/strict';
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

/** Writes each of a page's blocks that names its file into a folder of the app. */
export function pasteFiles(page, app, folder) {
  const named = blocksOf(page).filter(({ file }) => file);
  assert.ok(named.length, `${page} should print a block whose first line names its file`);
  for (const { file, code } of named) app.write(`${folder}/${file}`, code);
}
