// Hands *.test.js files to a test-worker.js, and gathers what came of each.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { root } from './project.js';
import { RESULT } from './test-reporter.js';

const FILE_TIMEOUT_MS = 900_000;
const EXIT_TIMEOUT_MS = 60_000;

function outcomeOf(title, { results, printed }, faults, { verbose }) {
  const failures = [...results.flatMap(({ failure }) => failure ?? []), ...faults];
  const output = printed.join('\n').trim();
  const parts = [title, ...failures, output && `It printed:\n${output}`];
  return {
    passed: results.filter(({ passed }) => passed).length,
    skipped: results.filter(({ skipped }) => skipped).length,
    failed: failures.length,
    report: failures.length || verbose ? parts.filter(Boolean).join('\n\n') : '',
  };
}

/** `run(file)` and `close()` resolve with the counts, and a `report` of the failures and of what was printed meanwhile. */
export function startWorker({ verbose = false } = {}) {
  const reporters = [new URL('test-reporter.js', import.meta.url), ...(verbose ? ['spec'] : [])].flatMap((name) => [
    `--test-reporter=${name}`,
    '--test-reporter-destination=stdout',
  ]);
  const stdio = ['ignore', 'pipe', 'pipe', 'ipc'];
  // Playwright makes much short-lived garbage.
  const args = ['--max-semi-space-size=64', ...reporters, 'scripts/test-worker.js'];
  const child = spawn(process.execPath, args, { cwd: root, stdio });
  const exited = once(child, 'close').then(([status, signal]) => ({ exit: signal ?? status }));
  const files = [];
  const heard = { results: [], printed: [] };
  let onFileEnd;

  function read(line) {
    const [text, json] = line.split(RESULT);
    if (text || !json) heard.printed.push(text);
    const result = json && JSON.parse(json);
    if (result?.ended) onFileEnd({});
    else if (result) heard.results.push(result);
  }
  for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', read);

  /** Sends a message, and waits for the end of its file or of the process. */
  async function ask(message, ms) {
    const timer = setTimeout(() => child.kill(), ms);
    const fileEnded = new Promise((resolve) => (onFileEnd = resolve));
    // A worker that is gone shows as its exit.
    child.send(message, () => undefined);
    const { exit } = await Promise.race([fileEnded, exited]);
    clearTimeout(timer);
    return { exit, results: heard.results.splice(0), printed: heard.printed.splice(0) };
  }

  let hasFailed = false;
  return {
    async run(file) {
      files.push(path.relative(root, file));
      const answer = await ask({ file }, FILE_TIMEOUT_MS);
      const faults = [];
      if (child.killed) faults.push(`✖ The file did not end within ${FILE_TIMEOUT_MS / 1000} seconds.`);
      else if (answer.exit !== undefined) faults.push(`✖ The file ended its process, with ${answer.exit}.`);
      else if (!answer.results.length) faults.push('✖ The file ran no test.');
      const outcome = outcomeOf(files.at(-1), answer, faults, { verbose });
      hasFailed ||= outcome.failed > 0;
      return outcome;
    },
    async close() {
      if (child.killed) return {};
      const answer = await ask({}, EXIT_TIMEOUT_MS);
      const faults = [];
      if (child.killed) faults.push('✖ Something was left open, and kept the process alive.');
      else if (answer.exit !== 0 && !hasFailed) faults.push(`✖ The process ended with ${answer.exit}.`);
      return outcomeOf(`After ${files.join(', ')}`, answer, faults, { verbose: false });
    },
  };
}
