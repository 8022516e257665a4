// The reporter of test-worker.js. It writes a line for each test as it ends, so a file that breaks off still tells what it found.
import { inspect } from 'node:util';

export const RESULT = 'test-result:';

/** A file's tests lie within the worker's own test, one for the file, and the file's suite. */
const FILE_LEVEL = 1;
const TEST_LEVEL = 3;

const line = (result) => `${RESULT}${JSON.stringify(result)}\n`;

function failureOf(titles, { error }) {
  const cause = error.cause ?? error;
  return `✖ ${titles.join(' > ') || 'Outside any test'}\n${typeof cause === 'string' ? cause : inspect(cause, { depth: 6 })}`;
}

export default async function* reporter(events) {
  const titles = [];
  for await (const { type, data } of events) {
    const { name, nesting, details, message, skip } = data ?? {};
    if (type === 'test:start') titles.splice(nesting, Infinity, name);
    if (type === 'test:diagnostic' && /^(Warning|Error):/.test(message)) yield line({ failure: `✖ ${message}` });
    if (type === 'test:pass' && nesting >= TEST_LEVEL && details.type !== 'suite')
      yield line(skip ? { skipped: true } : { passed: true });
    if (type === 'test:fail' && details.error.failureType !== 'subtestsFailed')
      yield line({ failure: failureOf([...titles.slice(0, nesting), name].slice(TEST_LEVEL), details) });
    if ((type === 'test:pass' || type === 'test:fail') && nesting === FILE_LEVEL) yield line({ ended: true });
  }
}
