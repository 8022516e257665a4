// npm run test:model [-- [--count N] [--seed N] [--jobs N] [--release 0.2.0] [--shrink N] [--replay 'a sequence']]
// The long form of the model test: docs/contributing/model-test.md.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { installPackages } from './project.js';

const { values: flags } = parseArgs({
  options: {
    count: { type: 'string', default: '2000' },
    seed: { type: 'string', default: '1' },
    jobs: { type: 'string', default: String(Math.ceil(os.availableParallelism() / 2)) },
    shrink: { type: 'string', default: '1' },
    release: { type: 'string' },
    replay: { type: 'string', multiple: true },
  },
});

function refuse(message) {
  console.error(message);
  process.exit(1);
}

function wholeNumber(name, least) {
  if (!/^\d+$/.test(flags[name]) || flags[name] < least)
    refuse(`--${name} takes a whole number from ${least} up, not "${flags[name]}".`);
  return Number(flags[name]);
}

const [count, seed, jobs, shrinks] = Object.entries({ count: 1, seed: 0, jobs: 1, shrink: 0 }).map((each) =>
  wholeNumber(...each),
);

if (!process.send) installPackages();
const { findBrowser, launchLightBrowser } = await import('./browser.js');
const { drawSequence, givenSequence } = await import('../test/model/draw.js');
const { startModel } = await import('../test/model/model.js');
const { fromText } = await import('../test/model/notation.js');
const { reportOf, summaryOf } = await import('../test/model/report.js');
const { RELEASES } = await import('./released-source.js');
const { shrink } = await import('../test/model/shrink.js');
const { traceOf } = await import('../test/model/trace.js');

const { release } = flags;
if (release && !RELEASES[release]) refuse(`--release takes one of ${Object.keys(RELEASES)}, not "${release}".`);

async function withModel(work) {
  const browser = await launchLightBrowser();
  // Playwright would only close its browser.
  process.once('SIGTERM', () => process.exit(1));
  const model = await startModel(browser, { release });
  try {
    return await work(model);
  } finally {
    await model.close();
    await browser.close();
  }
}

function sequenceIn(text) {
  try {
    return givenSequence(fromText(text));
  } catch (error) {
    return refuse(error.message);
  }
}

async function replay(sequences, { run }) {
  const outcomes = [];
  for (const sequence of sequences) {
    outcomes.push(await run(sequence, (world, step) => console.log(traceOf(world, step))));
    console.log(`${reportOf(outcomes.at(-1), release) || 'No rule was broken.'}\n`);
  }
  return outcomes;
}

/** A job has a process of its own, since a sequence replaces the clock. It does what it is sent, until it is let go. */
function serveAsJob({ run }) {
  process.on('message', async ({ seed: drawn, outcome, check }) =>
    process.send(await (outcome ? shrink(run, outcome, check) : run(drawSequence(drawn, release)))),
  );
  process.send({});
  return once(process, 'disconnect');
}

async function runAll() {
  const outcomes = [];
  const shrunk = {};
  let next = seed;

  async function work() {
    const job = fork(fileURLToPath(import.meta.url), process.argv.slice(2), { execArgv: ['--max-semi-space-size=32'] });
    job.once('exit', (status) => status && refuse(`A job ended with ${status}.`));
    const answer = async () => (await once(job, 'message'))[0];
    const ask = (message) => job.send(message) && answer();
    await answer();
    while (next < seed + count) {
      const drawn = next++;
      const outcome = await ask({ seed: drawn });
      const check = outcome.faults[0]?.check;
      const isShrunk = check && (shrunk[check] = (shrunk[check] ?? 0) + 1) <= shrinks;
      const report = reportOf(isShrunk ? await ask({ outcome, check }) : outcome, release);
      if (report) console.log(`Seed ${drawn}${isShrunk ? ', shrunk' : ''}: ${report}\n`);
      if (outcomes.push(outcome) % 100 === 0) console.log(`${outcomes.length} of ${count} sequences`);
    }
    job.disconnect();
  }
  await Promise.all(Array.from({ length: Math.min(jobs, count) }, work));
  console.log(summaryOf(outcomes));
  return outcomes;
}

if (process.send) {
  await withModel(serveAsJob);
} else {
  // A missing browser is installed now, and not by several jobs at once.
  findBrowser();
  const sequences = flags.replay?.map(sequenceIn);
  const outcomes = await (sequences ? withModel((model) => replay(sequences, model)) : runAll());
  process.exitCode = outcomes.some((outcome) => reportOf(outcome)) ? 1 : 0;
}
