// Compiles src/ once, then writes it in each module format. All entries of one format share one copy of the core.
//   esm               ES2020, for tools that read `exports`
//   es2015, cjs, amd  ES2015, with the dependencies inside and no import(), for the others
import fs from 'node:fs';
import path from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { ENTRIES } from './entries.js';
import { copyDependencies, importOutright, lowerToEs2015 } from './es2015.js';
import { root, tsc } from './project.js';
import { stylesheet } from './stylesheets.js';

const dist = (...parts) => path.join(root, 'dist', ...parts);
const compiled = dist('compiled');
const sourceOf = (file) => path.relative(compiled, file).replaceAll(path.sep, '/');

async function link(extension, outputs, plugins = []) {
  const compiledFile = (source) => path.join(compiled, source.replace(/\.ts$/, extension));
  const packagesStayOutside = {
    name: 'packages-stay-outside',
    resolveId: (id) => (id.startsWith('.') || path.isAbsolute(id) ? null : false),
  };
  const bundle = await rollup({
    input: Object.fromEntries(ENTRIES.modules.map(({ file, source }) => [file, compiledFile(source)])),
    treeshake: { moduleSideEffects: false },
    plugins: [...plugins, packagesStayOutside],
  });
  for (const output of outputs)
    await bundle.write({
      generatedCode: { preset: 'es2015', symbols: false },
      minifyInternalExports: false,
      ...output,
    });
}

/** RequireJS finds no index.js in a folder, and an aurelia.json written for aurelia-auth names the main file. */
function amdFileName({ name }) {
  const entry = ENTRIES.modules.find(({ file }) => file === name);
  return entry ? `${entry.name || 'aurelia-auth'}.js` : '[name].js';
}

fs.rmSync(dist(), { recursive: true, force: true });
tsc('-p', 'tsconfig.build.json', '--outDir', compiled, '--noCheck');

const fileByFile = { preserveModules: true, preserveModulesRoot: compiled };
await link('.js', [{ ...fileByFile, dir: dist('esm'), format: 'es' }]);
await link(
  '.js',
  [
    { ...fileByFile, dir: dist('es2015'), format: 'es' },
    { ...fileByFile, dir: dist('cjs'), format: 'cjs', esModule: true },
    { ...fileByFile, dir: dist('amd'), format: 'amd', esModule: true, entryFileNames: amdFileName },
  ],
  [copyDependencies(path.join(compiled, 'vendor')), importOutright, lowerToEs2015],
);
fs.writeFileSync(dist('cjs/package.json'), '{ "type": "commonjs", "sideEffects": false }\n');

// Only the declarations that an entry can reach are kept. The plugin's last step is left out: it has one entry import
// a shared type from another, which would make the types of `oidc` need Aurelia 1.
await link(
  '.d.ts',
  ['esm', 'cjs'].map((format) => ({
    dir: dist(format),
    entryFileNames: '[name].d.ts',
    chunkFileNames: ({ name, moduleIds }) => (name === 'core' ? 'core/index.d.ts' : sourceOf(moduleIds.at(-1))),
    manualChunks: (file, { getModuleInfo }) =>
      /^(core|features)\//.test(sourceOf(file)) && !getModuleInfo(file).isEntry ? 'core' : undefined,
  })),
  [{ ...dts(), generateBundle: undefined }],
);

for (const { name, source } of ENTRIES.stylesheets) fs.writeFileSync(dist(name), stylesheet(source));
fs.rmSync(compiled, { recursive: true });
