// A runner that loses a failure makes every other test worthless.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { startWorker } from '../scripts/node-tests.js';

/** Runs each source as a file of one worker. Gives the outcome of each, and last that of the worker's end. */
async function runFiles(t, ...sources) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'runner-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const worker = startWorker();
  const outcomes = [];
  for (const [index, source] of sources.entries()) {
    const file = path.join(folder, `${index}.mjs`);
    fs.writeFileSync(file, `import { before, beforeEach, describe, test } from 'node:test'; ${source}`);
    outcomes.push(await worker.run(file));
  }
  return [...outcomes, await worker.close()];
}

test("counts each file's tests, and keeps its hooks from the next file", async (t) => {
  const outcomes = await runFiles(
    t,
    "beforeEach(() => (globalThis.runs = (globalThis.runs ?? 0) + 1)); test('a', () => {}); test.skip('b');",
    "describe('c', () => test('d', () => { if (globalThis.runs !== 1) throw new Error(); }));",
  );
  assert.deepEqual(outcomes, [
    { passed: 1, skipped: 1, failed: 0, report: '' },
    { passed: 1, skipped: 0, failed: 0, report: '' },
    { passed: 0, skipped: 0, failed: 0, report: '' },
  ]);
});

test('reports every way in which a file can fail', async (t) => {
  const faults = [
    ["describe('a', () => test('b', () => { throw new Error('in a test'); }));", /a > b\nError: in a test/],
    ["throw new Error('at import');", /at import/],
    ["before(() => { throw new Error('in a hook'); }); test('a', () => {});", /in a hook/],
    ['', /ran no test/],
    ["test('a', () => process.exit(0));", /ended its process/],
  ];
  const outcomes = await runFiles(t, ...faults.map(([source]) => source));
  for (const [index, [, report]] of faults.entries()) {
    assert.ok(outcomes[index].failed > 0);
    assert.match(outcomes[index].report, report);
  }
});

test('reports an error that comes after its test has ended', async (t) => {
  const outcomes = await runFiles(
    t,
    `let later;
    test('a', () => void new Promise((resolve) => (later = resolve)).then(() => Promise.reject(new Error('late'))));
    test('b', () => new Promise((resolve) => setTimeout(resolve, 0, later())));`,
  );
  assert.match(outcomes.find(({ failed }) => failed).report, /Error: late/);
});
