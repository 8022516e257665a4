// Bundles this package and its peers with the same settings, and lists what each part may weigh.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, transform } from 'esbuild';
import { root } from '../scripts/project.js';

export const MAIN = './src/index.ts';
export const OIDC = './src/oidc/index.ts';
const LEAN = './src/lean.ts';

export const lean = (...more) => ({
  from: LEAN,
  names: ['configure', 'AuthService', 'AuthorizeStep', 'FetchConfig', ...more],
});

/** The two peers, and a plugin that aurelia-authentication brings with it. */
const NOT_THE_FRAMEWORK = ['aurelia-auth', 'aurelia-authentication', 'aurelia-api'];

const withoutAurelia = {
  name: 'without-aurelia',
  setup(bundler) {
    bundler.onResolve({ filter: /^(@aurelia\/|aurelia-)/ }, ({ path: name }) =>
      NOT_THE_FRAMEWORK.includes(name) ? undefined : { external: true },
    );
  },
};

export const gzipped = (text) => gzipSync(text, { level: 9 }).length;

const exportsOf = (module) =>
  module.names ? `export { ${module.names} } from '${module.from}';` : `export * from '${module}';`;

const bundled = (modules, folder, more) =>
  build({
    stdin: { contents: modules.map(exportsOf).join('\n'), resolveDir: folder },
    absWorkingDir: root,
    nodePaths: [path.join(root, 'node_modules')],
    tsconfig: path.join(root, 'tsconfig.json'),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    legalComments: 'none',
    plugins: [withoutAurelia],
    metafile: true,
    write: false,
    logLevel: 'error',
    ...more,
  });

/** The gzipped bytes that must come before an app starts: all but what `import()` asks for. `folder` holds `src/`. */
export async function firstLoadOf(modules, folder = root) {
  const { outputFiles, metafile } = await bundled(modules, folder, { splitting: true, outdir: root });
  const needed = new Set(['stdin.js']);
  for (const name of needed)
    for (const { path: other, kind, external } of metafile.outputs[name].imports)
      if (kind === 'import-statement' && !external) needed.add(other);
  const texts = outputFiles.filter((file) => needed.has(path.basename(file.path))).map(({ text }) => text);
  return gzipped(texts.join(''));
}

/**
 * One minified file: its text, its gzipped `bytes`, and the minified bytes that each of its `files` gives.
 * A module is a path, for all its exports, or `{ from, names }`.
 */
export async function bundleOf(...modules) {
  const {
    outputFiles: [{ text }],
    metafile,
  } = await bundled(modules, root);
  const [{ inputs }] = Object.values(metafile.outputs);
  const files = new Map(Object.entries(inputs).map(([file, { bytesInOutput }]) => [file, bytesInOutput]));
  return { text, bytes: gzipped(text), files };
}

/** The parts whose size is held. A part with `over` counts as what it adds to that. Budgets are gzipped bytes. */
export const PARTS = {
  lean: { modules: [lean()], budget: 27_700 },
  main: { modules: [MAIN], budget: 45_200 },
  renewal: { modules: [lean('renewal')], over: [lean()], budget: 4400 },
  cookieSession: { modules: [lean('renewal', 'cookieSession')], over: [lean('renewal')], budget: 2900 },
  popups: { modules: [lean('popups')], over: [lean()], budget: 4900 },
  redirects: { modules: [lean('redirects')], over: [lean()], budget: 5200 },
  oauth: { modules: [lean('popups', 'oauth')], over: [lean('popups')], budget: 2400 },
  oidc: { modules: [MAIN, OIDC], over: [MAIN], budget: 19_900 },
  account: { modules: [MAIN, './src/features/account/index.ts'], over: [MAIN], budget: 6000 },
  passkeys: { modules: [MAIN, './src/features/passkeys/index.ts'], over: [MAIN], budget: 5400 },
  idle: { modules: [MAIN, './src/features/idle/index.ts'], over: [MAIN], budget: 2200 },
  form: { modules: [MAIN, './src/form.ts'], over: [MAIN], stylesheet: 'src/form/form.css', budget: 13_500 },
};

export async function bytesOfPart(name) {
  const { modules, over, stylesheet } = PARTS[name];
  const base = over ? (await bundleOf(...over)).bytes : 0;
  const styles = stylesheet
    ? gzipped((await transform(fs.readFileSync(path.join(root, stylesheet)), { loader: 'css', minify: true })).code)
    : 0;
  return (await bundleOf(...modules)).bytes - base + styles;
}
