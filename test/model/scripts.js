// Bundles the model's apps, with the plugin as it is now or as it was released.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { aurelia1Builds } from '../../scripts/aurelia1-builds.js';
import { ENTRIES } from '../../scripts/entries.js';
import { root } from '../../scripts/project.js';
import { withSourceOf } from '../../scripts/released-source.js';

const LEAN_FEATURES = ['renewal', 'cookieSession', 'popups', 'redirects', 'oauth', 'userProfile'];

const app = (framework, entry, features = []) => `
  import { boot } from './${framework}.js';
  import * as plugin from '${entry}';
  boot(plugin, [${features.map((name) => `plugin.${name}?.()`)}].filter(Boolean));`;

const SCRIPTS = {
  probe: fs.readFileSync(new URL('page/probe.js', import.meta.url), 'utf8'),
  'aurelia1-main': app('aurelia1', 'aurelia-signin'),
  'aurelia1-lean': app('aurelia1', 'aurelia-signin/lean', LEAN_FEATURES),
  'aurelia2-main': app('aurelia2', 'aurelia-signin/aurelia2'),
  'aurelia2-lean': app('aurelia2', 'aurelia-signin/aurelia2/lean', LEAN_FEATURES),
};

/** Takes the plugin's entries from a folder. One that a release did not have yet is empty. */
const pluginIn = (folder) => ({
  name: 'aurelia-signin',
  setup(bundler) {
    bundler.onResolve({ filter: /^aurelia-signin(\/|$)/ }, ({ path: entry }) => {
      const { source } = ENTRIES.modules.find(({ name }) => path.posix.join('aurelia-signin', name) === entry);
      const file = path.join(folder, 'src', source);
      return { path: file, namespace: fs.existsSync(file) ? 'file' : 'unreleased' };
    });
    bundler.onLoad({ filter: /./, namespace: 'unreleased' }, () => ({ contents: 'module.exports = {};' }));
  },
});

async function bundle(contents, folder) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: path.join(root, 'test/model/page') },
    plugins: [pluginIn(folder), aurelia1Builds],
    nodePaths: [path.join(root, 'node_modules')],
    tsconfig: path.join(root, 'tsconfig.json'),
    bundle: true,
    minifyWhitespace: true,
    minifySyntax: true,
    write: false,
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

async function filesOf(folder) {
  const files = { '/callback.html': fs.readFileSync(path.join(folder, 'callback.html'), 'utf8') };
  for (const [name, source] of Object.entries(SCRIPTS)) files[`/${name}.js`] = await bundle(source, folder);
  return files;
}

/** The text of each file that the site serves, by its path. */
export const staticFiles = (release) => (release ? withSourceOf(release, filesOf) : filesOf(root));
