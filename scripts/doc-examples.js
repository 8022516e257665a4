// Type-checks the ts blocks of Markdown pages against the built package, each as a module of its own.
// A block that names its file can be imported by the other blocks of its page.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { programInMemory } from './memory-program.js';
import { root } from './project.js';

const BLOCK = /^([ \t]*)(`{3,})(\w*)[^\n]*\n([\s\S]*?)^[ \t]*\2/gm;
const FILE_NAME = /^(?:\/\/|<!--) ([\w./-]+\.\w+)(?: -->)?\r?\n/;
const AURELIA_2_IMPORT = /from ['"](aurelia|@aurelia\/.+|aurelia-signin\/aurelia2(\/\w+)?)['"]/;

/** README.md and the pages under docs/, as `{ name, text }`. */
export function manualPages() {
  const docs = fs.readdirSync(path.join(root, 'docs'), { recursive: true });
  return ['README.md', ...docs.map((page) => `docs/${page.replaceAll(path.sep, '/')}`)]
    .filter((name) => name.endsWith('.md'))
    .map((name) => ({ name, text: fs.readFileSync(path.join(root, name), 'utf8') }));
}

/** A page's fenced blocks, as `{ page, firstLine, language, code, file }`. A comment in the first line names the file. */
export function codeBlocks({ name, text }) {
  return [...text.matchAll(BLOCK)].map(({ index, 3: language, 4: code }) => ({
    page: name,
    firstLine: text.slice(0, index).split('\n').length + 1,
    language,
    code,
    file: FILE_NAME.exec(code)?.[1],
  }));
}

const examplesOf = (page) => codeBlocks(page).filter(({ language }) => language === 'ts' || language === 'typescript');

function faultsOf(examples, experimentalDecorators) {
  if (!examples.length) return [];
  // The files exist only in memory. They lie under the root, where the package's name resolves through its own `exports`.
  const files = new Map();
  for (const example of examples) {
    const inPage = (name) => path.join(root, `${example.page}.examples`, name);
    const isFree = example.file?.endsWith('.ts') && !files.has(inPage(example.file));
    files.set(inPage(isFree ? example.file : `line-${example.firstLine}.ts`), example);
  }
  const texts = new Map([...files].map(([file, { code }]) => [file, code]));

  return ts
    .getPreEmitDiagnostics(programInMemory(texts, { experimentalDecorators }))
    .map(({ file, start, code, messageText }) => {
      const example = file && files.get(path.normalize(file.fileName));
      const place = example
        ? `${example.page}:${example.firstLine + file.getLineAndCharacterOfPosition(start).line}`
        : (file?.fileName ?? 'tsc');
      return `${place}: TS${code}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });
}

/** One message for each type error. An example that imports Aurelia 2 gets standard decorators, any other the legacy ones. */
export function exampleFaults(pages) {
  const examples = pages.flatMap(examplesOf);
  const forAurelia2 = ({ code }) => AURELIA_2_IMPORT.test(code);
  // A file such as the options' imports neither version, and the examples of both may import it.
  const forBoth = ({ code, file }) => file && !/from ['"]aurelia-(?!signin\/)/.test(code);
  return Array.from(
    new Set([
      ...faultsOf(
        examples.filter((example) => !forAurelia2(example)),
        true,
      ),
      ...faultsOf(
        examples.filter((example) => forAurelia2(example) || forBoth(example)),
        false,
      ),
    ]),
  );
}
