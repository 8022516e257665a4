// npm test [-- [--firefox] [--watch] [--verbose] [--times] [--jobs N] [--suite samples|package] part-of-a-path ...]
// *.spec.js files run in the browser under Karma; *.test.js files run under node:test, side by side.
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { buildPlugin } from './builds.js';
import { startWorker } from './node-tests.js';
import { installPackages, root } from './project.js';
import { testFiles } from './test-files.js';

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: {
    firefox: { type: 'boolean' },
    watch: { type: 'boolean' },
    verbose: { type: 'boolean' },
    times: { type: 'boolean' },
    // One more than there are cores, since a test also waits.
    jobs: { type: 'string', default: String(Math.min(os.availableParallelism() + 1, 8)) },
    suite: { type: 'string' },
    'no-build': { type: 'boolean' },
  },
});

function refuse(message) {
  console.error(message);
  process.exit(1);
}

function summary(results) {
  const total = (key) => results.reduce((sum, result) => sum + (result[key] ?? 0), 0);
  const skipped = total('skipped') ? `${total('skipped')} skipped\n` : '';
  return `${skipped}${total('passed')} passed, ${total('failed')} failed`;
}

/** Runs the jobs in their order, `width` at a time, and prints each one's failures as it ends. */
async function runSideBySide(jobs, width) {
  const waiting = [...jobs];
  const results = [];
  function note(result) {
    results.push(result);
    if (result.report) console.log(`${result.report}\n`);
  }

  async function work() {
    let worker;
    async function closeWorker() {
      if (worker) note(await worker.close());
      worker = undefined;
    }
    while (waiting.length) {
      const { name, run } = waiting.shift();
      const start = performance.now();
      const result = await run(() => (worker ??= startWorker(flags))).catch((error) => ({
        failed: 1,
        report: `${name}\n\n✖ ${error.message}`,
      }));
      note(result);
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      if (flags.times) console.log(`${seconds.padStart(6)} s  ${name}: ${summary([result])}`);
      // What a failure has left behind must not fail the next file.
      if (result.failed) await closeWorker();
    }
    await closeWorker();
  }
  await Promise.all(Array.from({ length: width }, work));
  return results;
}

function fileJob(file) {
  async function run(worker) {
    if (flags.suite && !flags['no-build']) await buildPlugin();
    return worker().run(file);
  }
  return { name: path.relative(root, file), run };
}

installPackages();
const { findBrowser } = await import('./browser.js');
const { runSpecs, specPages, watchSpecs } = await import('./specs.js');
// A missing browser is installed now, and not by several files at once.
if (!flags.firefox) findBrowser();

const pages = flags.suite ? [] : specPages(words);
const files = flags.firefox || flags.watch ? [] : testFiles('.test.js', { words, suite: flags.suite });
if (!/^[1-9]\d*$/.test(flags.jobs)) refuse(`--jobs takes a whole number above 0, not "${flags.jobs}".`);
if (!pages.length && !files.length)
  refuse(
    `No test's path holds "${words.join('" or "')}". Others run with \`npm run test:samples\`, \`test:package\` and \`test:interop\`.`,
  );

if (flags.watch) {
  for (const page of pages) {
    await watchSpecs(page, flags, (result) => console.log([result.report, summary([result])].join('\n').trimStart()));
  }
} else {
  const pageJobs = pages.map((page) => ({ name: `${page.length} spec files`, run: () => runSpecs(page, flags) }));
  const results = await runSideBySide([...pageJobs, ...files.map(fileJob)], Number(flags.jobs));
  const hasPassed = results.some(({ passed }) => passed) && !results.some(({ failed }) => failed);
  // A pipe is written in the background, and an exit before that would cut the failures short.
  process.stdout.write(`${summary(results)}\n`, () => process.exit(hasPassed ? 0 : 1));
}
