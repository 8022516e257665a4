import path from 'node:path';
import { root } from '../../../scripts/project.js';

const compilers = { 5: 'node_modules/typescript/bin/tsc', 6: path.join(root, 'node_modules/typescript/bin/tsc') };

/** Each way that an app resolves types: the TypeScript version, `moduleResolution`, and the `module` that goes with it. */
export const RESOLUTIONS = [
  [5, 'node10', 'commonjs'],
  [5, 'node16', 'node16'],
  [5, 'bundler', 'es2022'],
  [6, 'bundler', 'es2022'],
];

/** The errors in a consumer and its packages' declarations. Those in Aurelia 2's own, which do not compile, are left out. */
export async function typeErrors(consumer, [version, resolution, module]) {
  const options = [
    '--noEmit',
    '--declaration',
    '--skipLibCheck',
    'false',
    '--skipDefaultLibCheck',
    '--moduleResolution',
    resolution,
    '--module',
    module,
  ];
  const printed = await consumer
    .node(compilers[version], ...options)
    .catch(({ cause }) => cause.stdout || Promise.reject(cause));
  return printed.split(/\r?\n(?! )/).filter((error) => error && !error.startsWith('node_modules/@aurelia/'));
}
