// The public API as one text: the built declarations, without comments and private members.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { root } from './project.js';

export const REPORT_FILE = path.join(root, 'test/package/api-report.md');

/** The declaration files of the build, as `{ name, text }`. */
export function declarations() {
  const folder = path.join(root, 'dist/esm');
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.d.ts'))
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort()
    .map((name) => ({ name, text: fs.readFileSync(path.join(folder, name), 'utf8') }));
}

const parse = ({ name, text }) => ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);

export function apiReport(files) {
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const sections = files.map(
    (file) => `## ${file.name}\n\n\`\`\`ts\n${printer.printFile(parse(file)).replace(/^ +private .*\n/gm, '')}\`\`\`\n`,
  );
  const opening =
    '# Public API\n\n`npm run api` writes this file, and `npm run test:package` fails when the build differs from it.\nA file that `exports` does not name, such as `core/index.d.ts`, holds what several entries share.\n';
  return [opening, ...sections].join('\n');
}

/** Each declaration that has the type `any` in it. */
export function usesOfAny(files) {
  const uses = [];
  for (const file of files) {
    const search = (node) => {
      if (node.kind === ts.SyntaxKind.AnyKeyword) uses.push(`${file.name}: ${node.parent.getText()}`);
      ts.forEachChild(node, search);
    };
    search(parse(file));
  }
  return uses;
}
