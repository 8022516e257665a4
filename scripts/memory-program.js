import path from 'node:path';
import ts from 'typescript';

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

// The libraries on disk are most of the work, and are the same for every program.
const parsedFromDisk = new Map();

/** A strict TypeScript program of files that exist only in `files`, a Map from absolute path to text. */
export function programInMemory(files, moreOptions) {
  const options = { ...OPTIONS, ...moreOptions };
  const disk = ts.createCompilerHost(options);
  const textOf = (file) => files.get(path.normalize(file));
  const holdsFiles = (folder) => [...files.keys()].some((file) => file.startsWith(path.normalize(folder)));

  return ts.createProgram([...files.keys()], options, {
    ...disk,
    fileExists: (file) => textOf(file) !== undefined || disk.fileExists(file),
    directoryExists: (folder) => holdsFiles(folder) || disk.directoryExists(folder),
    getSourceFile(file, version) {
      if (textOf(file) !== undefined) return ts.createSourceFile(file, textOf(file), version);
      if (!parsedFromDisk.has(file)) parsedFromDisk.set(file, disk.getSourceFile(file, version));
      return parsedFromDisk.get(file);
    },
  });
}
