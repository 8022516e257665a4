// Finds what a program written against one public API would miss in a later one. It follows names and shapes from each
// entry, so a type may move to another file or take another internal name.
import path from 'node:path';
import ts from 'typescript';
import { programInMemory } from './memory-program.js';
import { root } from './project.js';
import { typeComparer } from './type-comparison.js';

const SECTION = /^## (\S+)\r?\n\r?\n```ts\r?\n([^]*?)^```/gm;

const placeOf = (side, file) => path.join(root, 'api', side, file);

function filesOf(side, { report }) {
  return [...report.matchAll(SECTION)].map(([, name, text]) => [placeOf(side, name), text]);
}

/** Each API is `{ exports, report }`: that field of its package.json, and the text of its api-report.md. */
export function apiLosses(released, current) {
  const files = new Map([...filesOf('released', released), ...filesOf('current', current)]);
  const program = programInMemory(files, { skipLibCheck: false });
  const checker = program.getTypeChecker();
  const compare = typeComparer(checker, (file) => files.has(path.normalize(file.fileName)));

  // An import that does not resolve would be `any`, which matches everything.
  const broken = [...files.keys()].flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  if (broken.length) throw new Error(ts.formatDiagnostics(broken, ts.createCompilerHost({})));

  function exportsOf(side, target) {
    const file = program.getSourceFile(placeOf(side, path.posix.relative('dist/esm', target.import.types)));
    const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(file));
    return new Map(symbols.map((symbol) => [symbol.name, original(symbol)]));
  }

  function lossesOfExport(before, now) {
    if (!now) return [' is gone'];
    const losses = [];
    if (before.flags & ts.SymbolFlags.Value) {
      if (!(now.flags & ts.SymbolFlags.Value)) return [' is no longer a value'];
      losses.push(...compare(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(now), 'given'));
    }
    if (before.flags & ts.SymbolFlags.Type) {
      if (!(now.flags & ts.SymbolFlags.Type)) return [' is no longer a type'];
      losses.push(...compare(checker.getDeclaredTypeOfSymbol(before), checker.getDeclaredTypeOfSymbol(now), 'named'));
    }
    return losses;
  }

  return Object.entries(released.exports).flatMap(([entry, target]) => {
    const kept = current.exports[entry];
    if (!kept) return `${entry} is gone`;
    if (typeof target === 'string') return [];
    const lostConditions = Object.keys(target).filter((condition) => !kept[condition]);
    if (lostConditions.length) return `${entry} no longer has ${lostConditions.join(', ')}`;
    const now = exportsOf('current', kept);
    return [...exportsOf('released', target)].flatMap(([name, symbol]) =>
      lossesOfExport(symbol, now.get(name)).map((loss) => `${entry}: ${name}${loss}`),
    );
  });
}
