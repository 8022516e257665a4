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

/** The blocks whose first line is a comment that names a file, by that name. */
export function printedFiles(page) {
  const named = blocksOf(page).map(({ code }) => [/^(?:\/\/|<!--) ([\w/-]+\.\w+)(?: -->)?\n/.exec(code)?.[1], code]);
  return Object.fromEntries(named.filter(([name]) => name));
}
