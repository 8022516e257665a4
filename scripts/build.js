// Compiles src/ file by file, so that all entries of one module format share one copy of the core.
import fs from 'node:fs';
import path from 'node:path';
import { root, tsc } from './project.js';

fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
tsc('-p', 'tsconfig.build.json', '--outDir', 'dist/esm', '--noCheck');
tsc('-p', 'tsconfig.build.json', '--outDir', 'dist/cjs', '--noCheck', '--module', 'commonjs');
fs.writeFileSync(path.join(root, 'dist/cjs/package.json'), '{ "type": "commonjs" }\n');
