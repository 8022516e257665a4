// Type-checks the ts blocks of Markdown pages against the built package, each as a module of its own.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { root } from './project.js';

const BLOCK = /^([ \t]*)(`{3,})(\w*)[^\n]*\n([\s\S]*?)^[ \t]*\2/gm;
const AURELIA_2_IMPORT = /from ['"](aurelia|@aurelia\/.+|aurelia-signin\/aurelia2)['"]/;

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ES2022,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ['lib.es2022.d.ts', 'lib.dom.d.ts', 'lib.esnext.decorators.d.ts'],
  types: [],
  strict: true,
  useDefineForClassFields: false,
  skipLibCheck: true,
  noEmit: true,
};

/** README.md and the pages under docs/, as `{ name, text }`. */
export function manualPages() {
  const docs = fs.readdirSync(path.join(root, 'docs'), { recursive: true });
  return ['README.md', ...docs.map((page) => `docs/${page.replaceAll(path.sep, '/')}`)]
    .filter((name) => name.endsWith('.md'))
    .map((name) => ({ name, text: fs.readFileSync(path.join(root, name), 'utf8') }));
}

/** A page's fenced blocks, as `{ page, firstLine, language, code }`. */
export function codeBlocks({ name, text }) {
  return [...text.matchAll(BLOCK)].map(({ index, 3: language, 4: code }) => ({
    page: name,
    firstLine: text.slice(0, index).split('\n').length + 1,
    language,
    code,
  }));
}

const examplesOf = (page) => codeBlocks(page).filter(({ language }) => language === 'ts' || language === 'typescript');

function faultsOf(examples, experimentalDecorators) {
  if (!examples.length) return [];
  // The files exist only in memory. They lie in the root, where the package's name resolves through its own `exports`.
  const files = new Map(
    examples.map((example, index) => [path.join(root, `example-${index}.ts`).replaceAll(path.sep, '/'), example]),
  );
  const options = { ...OPTIONS, experimentalDecorators };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => files.get(file)?.code ?? ts.sys.readFile(file);

  return ts
    .getPreEmitDiagnostics(ts.createProgram([...files.keys()], options, host))
    .map(({ file, start, code, messageText }) => {
      const example = files.get(file?.fileName);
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
  return [
    ...faultsOf(
      examples.filter((example) => !forAurelia2(example)),
      true,
    ),
    ...faultsOf(examples.filter(forAurelia2), false),
  ];
}
