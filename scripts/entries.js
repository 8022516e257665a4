import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

const { exports } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

/** The package's entries as package.json lists them: `index`, `oidc/index` and so on. */
export const ENTRIES = Object.values(exports)
  .map((target) => /^\.\/dist\/esm\/(.*index)\.js$/.exec(target.module)?.[1])
  .filter(Boolean);
