// Bundles this package and its peers with the same settings. test/size.test.js holds the budgets.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from '../scripts/project.js';

export const MAIN = './src/index.ts';
export const OIDC = './src/oidc/index.ts';

/** The two peers, and a plugin that aurelia-authentication brings with it. */
const NOT_THE_FRAMEWORK = ['aurelia-auth', 'aurelia-authentication', 'aurelia-api'];

const withoutAurelia = {
  name: 'without-aurelia',
  setup(bundler) {
    bundler.onResolve({ filter: /^(@aurelia\/|aurelia-)/ }, ({ path }) =>
      NOT_THE_FRAMEWORK.includes(path) ? undefined : { external: true },
    );
  },
};

export const gzipped = (text) => gzipSync(text, { level: 9 }).length;

/** All exports of the modules as one minified file: its text, its gzipped `bytes`, and the minified bytes that each of its `files` gives. */
export async function bundleOf(...modules) {
  const {
    outputFiles: [{ text }],
    metafile,
  } = await build({
    stdin: { contents: modules.map((name) => `export * from '${name}';`).join('\n'), resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    legalComments: 'none',
    plugins: [withoutAurelia],
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const files = new Map(Object.entries(inputs).map(([file, { bytesInOutput }]) => [file, bytesInOutput]));
  return { text, bytes: gzipped(text), files };
}

export async function bytesThatOidcAdds() {
  return (await bundleOf(MAIN, OIDC)).bytes - (await bundleOf(MAIN)).bytes;
}
