// npm test [-- [--firefox] [--no-build] part-of-a-path ...]
// *.spec.js files run in the browser under Karma, one page for each Aurelia version; *.test.js files run under node:test.
import fs from 'node:fs';
import path from 'node:path';
import { run } from 'node:test';
import { spec } from 'node:test/reporters';
import { parseArgs } from 'node:util';
import { installPackages, npm, root } from './project.js';

const { values: flags, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { firefox: { type: 'boolean' }, 'no-build': { type: 'boolean' } },
});

function testFiles(ending) {
  return fs
    .readdirSync(path.join(root, 'test'), { recursive: true })
    .map((file) => `test/${file.replaceAll(path.sep, '/')}`)
    .filter((file) => file.endsWith(ending) && (!filters.length || filters.some((filter) => file.includes(filter))))
    .sort()
    .map((file) => path.join(root, file));
}

async function runNodeTests(files) {
  const counts = { passed: 0, failed: 0 };
  const tests = run({ files, concurrency: 1, timeout: 900_000 });
  tests.on('test:pass', ({ details, skip }) => {
    if (details.type !== 'suite' && !skip) counts.passed += 1;
  });
  tests.on('test:fail', ({ details }) => {
    if (details.error.failureType !== 'subtestsFailed') counts.failed += 1;
  });
  for await (const text of tests.compose(spec)) process.stdout.write(text);
  return counts;
}

installPackages();
const { findBrowser } = await import('./browser.js');
const { runSpecs } = await import('./specs.js');
if (!flags.firefox) process.env.CHROME_BIN = findBrowser();

const results = [];
const specs = testFiles('.spec.js');
// Aurelia 1 patches globals that Aurelia 2 also uses, so the two never share a page.
const forAurelia2 = (file) => path.relative(root, file).includes('aurelia2');
for (const page of [specs.filter((file) => !forAurelia2(file)), specs.filter(forAurelia2)]) {
  if (page.length) results.push(await runSpecs(page, flags));
}

const nodeTests = flags.firefox ? [] : testFiles('.test.js');
if (nodeTests.length) {
  if (!flags['no-build']) npm('run', '--silent', 'build');
  results.push(await runNodeTests(nodeTests));
}

const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exit(total('failed') || !total('passed') ? 1 : 0);
