// Runs one *.test.js file in a process of its own. That process loads this module too, as its reporter.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { inspect } from 'node:util';
import { root } from './project.js';

const RESULT = 'test-result:';
const RESULT_LINES = new RegExp(`${RESULT}(.*)\n`, 'g');
const FILE_TIMEOUT_MS = 900_000;
// Taken now, since the specs set CHROME_BIN for Karma, and a file would take that for the user's choice.
const env = { ...process.env };

/** Writes a line for each test as it ends, so that a file which breaks off still tells what it found. */
export default async function* reporter(events) {
  const titles = [];
  const line = (result) => `${RESULT}${JSON.stringify(result)}\n`;
  for await (const { type, data } of events) {
    if (type === 'test:start') titles.splice(data.nesting, Infinity, data.name);
    if (type === 'test:diagnostic' && /^(Warning|Error):/.test(data.message)) yield `${data.message}\n`;
    if (type === 'test:pass' && data.details.type !== 'suite')
      yield line(data.skip ? { skipped: true } : { passed: true });
    if (type === 'test:fail' && data.details.error.failureType !== 'subtestsFailed') {
      const title = [...titles.slice(0, data.nesting), data.name].join(' > ');
      const cause = data.details.error.cause ?? data.details.error;
      yield line({ failure: `✖ ${title}\n${typeof cause === 'string' ? cause : inspect(cause, { depth: 6 })}` });
    }
  }
}

/** Resolves with the counts, and a `report` of the failures. What the file prints is kept for that report. */
export async function runTestFile(file, { verbose = false } = {}) {
  const reporters = [import.meta.url, ...(verbose ? ['spec'] : [])].flatMap((name) => [
    `--test-reporter=${name}`,
    '--test-reporter-destination=stdout',
  ]);
  const child = spawn(process.execPath, [...reporters, file], { cwd: root, env, timeout: FILE_TIMEOUT_MS });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [status, signal] = await once(child, 'close');

  const results = [...output.matchAll(RESULT_LINES)].map(([, json]) => JSON.parse(json));
  const failures = results.flatMap(({ failure }) => failure ?? []);
  if (child.killed) failures.push(`✖ The file did not end within ${FILE_TIMEOUT_MS / 1000} seconds.`);
  if (status !== 0 && !failures.length) failures.push(`✖ The file ended with ${signal ?? `status ${status}`}.`);
  if (!results.length && !failures.length) failures.push('✖ The file ran no test.');

  const printed = output.replace(RESULT_LINES, '').trim();
  const parts = [path.relative(root, file), ...failures, printed && `It printed:\n${printed}`];
  return {
    passed: results.filter(({ passed }) => passed).length,
    skipped: results.filter(({ skipped }) => skipped).length,
    failed: failures.length,
    report: failures.length || verbose ? parts.filter(Boolean).join('\n\n') : '',
  };
}
