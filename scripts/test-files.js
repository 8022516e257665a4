// Which test files there are, and what each needs.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

/** Folders under test/ that are too slow for `npm test`, and have a command of their own. */
export const SEPARATE_SUITES = ['package', 'e2e', 'interop'];

const suiteOf = (file) => SEPARATE_SUITES.find((suite) => file.startsWith(`test/${suite}/`));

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

const RELATIVE_IMPORT = /(?:from |import\(?) ?'(\.[^']*\.js)'/g;
const USE_OF_BUILD = /\bdist\/(esm|cjs|amd)\b|(^import .* from |^\} from |import\(|require\()'aurelia-signin['/]/m;

/** Whether the file, or a module of test/ that it imports, reads dist/ or imports the package by its name. */
export function needsBuild(file, seen = new Set()) {
  if (seen.has(file) || !file.startsWith(path.join(root, 'test')) || !fs.existsSync(file)) return false;
  seen.add(file);
  const text = fs.readFileSync(file, 'utf8');
  const imported = [...text.matchAll(RELATIVE_IMPORT)].map(([, name]) => path.resolve(path.dirname(file), name));
  return USE_OF_BUILD.test(text) || imported.some((module) => needsBuild(module, seen));
}
