// npm run api: records a change of the entries or of the public API as meant.
import fs from 'node:fs';
import path from 'node:path';
import { apiReport, declarations, REPORT_FILE } from './api-report.js';
import { entryPaths, manifestFields } from './entries.js';
import { root } from './project.js';

const manifestFile = path.join(root, 'package.json');
const manifest = JSON.parse(fs.readFileSync(manifestFile, 'utf8'));
fs.writeFileSync(manifestFile, `${JSON.stringify({ ...manifest, ...manifestFields() }, null, 2)}\n`);

const ignoreFile = path.join(root, '.gitignore');
const ignored = fs.readFileSync(ignoreFile, 'utf8').split(/\r?\n/);
for (const file of entryPaths()) if (!ignored.includes(file)) fs.appendFileSync(ignoreFile, `${file}\n`);

fs.writeFileSync(REPORT_FILE, apiReport(declarations()));
