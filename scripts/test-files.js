// Which test files there are.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

/** The folders under test/ that are too slow for `npm test`, by the suite that runs them, as `npm run test:samples` does. */
const SUITES = { sample: 'samples', e2e: 'samples', package: 'package', interop: 'interop' };

const suiteOf = (file) => SUITES[file.split('/')[1]];

/** The files of one suite (by default, of `npm test`) whose paths hold any of `words`. */
export function testFiles(ending, { words = [], suite } = {}) {
  return fs
    .readdirSync(path.join(root, 'test'), { recursive: true })
    .map((file) => `test/${file.replaceAll(path.sep, '/')}`)
    .filter((file) => file.endsWith(ending) && suiteOf(file) === suite && !file.includes('/node_modules/'))
    .filter((file) => !words.length || words.some((word) => file.includes(word)))
    .sort()
    .map((file) => path.join(root, file));
}
