// Compiles src/ once, then writes it in each module format. All entries of one format share one copy of the core.
import fs from 'node:fs';
import path from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { ENTRIES } from './entries.js';
import { root, tsc } from './project.js';

const dist = (...parts) => path.join(root, 'dist', ...parts);
const compiled = dist('compiled');

async function link(entries, extension, outputs, plugins = []) {
  const bundle = await rollup({
    input: Object.fromEntries(entries.map((entry) => [entry, path.join(compiled, entry + extension)])),
    external: (id) => !id.startsWith('.') && !path.isAbsolute(id),
    treeshake: { moduleSideEffects: false },
    plugins,
  });
  for (const output of outputs)
    await bundle.write({
      generatedCode: { preset: 'es2015', symbols: false },
      minifyInternalExports: false,
      ...output,
    });
}

fs.rmSync(dist(), { recursive: true, force: true });
tsc('-p', 'tsconfig.build.json', '--outDir', compiled, '--noCheck');

const modules = [...ENTRIES, 'auth-filter'];

const fileByFile = { preserveModules: true, preserveModulesRoot: compiled };
await link(modules, '.js', [
  { ...fileByFile, dir: dist('esm'), format: 'es' },
  { ...fileByFile, dir: dist('cjs'), format: 'cjs', esModule: true, paths: { oauth4webapi: './lazy-oauth4webapi.js' } },
]);
fs.writeFileSync(dist('cjs/package.json'), '{ "type": "commonjs", "sideEffects": false }\n');
fs.writeFileSync(
  dist('cjs/oidc/lazy-oauth4webapi.js'),
  `// oauth4webapi is an ES module that needs TextEncoder, so Jest cannot load it. This puts that off until a sign-in.
module.exports = new Proxy({}, { get: (_, name) => require('oauth4webapi')[name] });
`,
);

// Where an aurelia.json written for aurelia-auth looks. Its loader sees nothing above that folder, so the core is bundled in.
await link(['index'], '.js', [{ dir: dist('amd'), entryFileNames: 'aurelia-auth.js', format: 'amd', esModule: true }]);
fs.writeFileSync(
  dist('amd/auth-filter.js'),
  "define(['./aurelia-auth'], function (main) { return { AuthFilterValueConverter: main.AuthFilterValueConverter }; });\n",
);

// Only the declarations that an entry can reach are kept. The plugin's last step is left out: it has one entry import
// a shared type from another, which would make the types of `oidc` need Aurelia 1.
await link(
  modules,
  '.d.ts',
  ['esm', 'cjs'].map((format) => ({
    dir: dist(format),
    entryFileNames: '[name].d.ts',
    chunkFileNames: '[name]/index.d.ts',
    manualChunks: (file) => (/^(core|features)\b/.test(path.relative(compiled, file)) ? 'core' : undefined),
  })),
  [{ ...dts(), generateBundle: undefined }],
);

fs.rmSync(compiled, { recursive: true });
