// Type-checks the plugin, then the manual's examples and each sample against the plugin as built.
import fs from 'node:fs';
import path from 'node:path';
import { buildPlugin } from './builds.js';
import { exampleFaults, manualPages } from './doc-examples.js';
import { root, tsc } from './project.js';

tsc('-p', 'tsconfig.json');
await buildPlugin();
for (const fault of exampleFaults(manualPages())) {
  console.error(fault);
  process.exitCode = 1;
}
for (const sample of fs.readdirSync(path.join(root, 'sample'))) {
  const project = path.join(root, 'sample', sample, 'tsconfig.json');
  if (fs.existsSync(project)) tsc('-p', project, '--noEmit');
}
