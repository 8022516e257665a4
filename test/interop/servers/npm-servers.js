// Directus and Strapi: too large for the project's node_modules, so each is installed once in the user's cache folder.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cached, fromCondaForge } from './conda-forge.js';

const SERVERS = {
  // Version 12 sends telemetry whatever its settings say, unless it has a licence.
  directus: { dependencies: { directus: '11.17.4' }, addons: ['sqlite3', 'isolated-vm'] },
  strapi: {
    dependencies: {
      '@strapi/strapi': '5.61.0',
      '@strapi/plugin-users-permissions': '5.61.0',
      'better-sqlite3': '12',
      react: '18',
      'react-dom': '18',
      'react-router-dom': '6',
      'styled-components': '6',
    },
    addons: ['better-sqlite3'],
  },
};

function run(nodeFolder, [command, ...args], { cwd, env }) {
  const PATH = [path.join(nodeFolder, 'bin'), process.env.PATH].join(path.delimiter);
  const options = { cwd, env: { ...process.env, PATH, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, error, stdout, stderr } = spawnSync(command, args, options);
  if (status === 0) return;
  throw new Error(`${command} ${args.join(' ')} failed:\n${error?.message ?? `${stdout}${stderr}`.slice(-4000)}`);
}

/** Builds from source, since an addon's own script would download a binary. Unoptimised, which is far quicker. */
function compile(nodeFolder, addon) {
  const flags = `-O0 -g0 -I${path.join(nodeFolder, 'include')}`;
  const nodeGyp = path.join(nodeFolder, 'lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js');
  run(nodeFolder, ['node', nodeGyp, 'rebuild', `--nodedir=${nodeFolder}`, '--force_build=1', '--jobs=max'], {
    cwd: addon,
    env: { CFLAGS: flags, CXXFLAGS: flags, LIBRARY_PATH: path.join(nodeFolder, 'lib') },
  });
}

/** Installs a server unless it is there, which needs make, Python and a C++ compiler. Gives its `folder`, and the `node` that runs it. */
export function installed(name) {
  const { dependencies, addons } = SERVERS[name];
  // Both want a newer Node than the project does. conda-forge's comes with the headers that their addons need.
  const nodeFolder = fromCondaForge('node-22');
  const manifest = JSON.stringify({ private: true, dependencies });
  const folder = cached(name, manifest, (cwd) => {
    console.log(`Installing ${name} in ${cwd}. This takes some minutes, once.`);
    fs.mkdirSync(cwd, { recursive: true });
    fs.writeFileSync(path.join(cwd, 'package.json'), manifest);
    run(nodeFolder, ['npm', 'install', '--ignore-scripts', '--legacy-peer-deps', '--no-audit', '--no-fund'], { cwd });
    for (const addon of addons) compile(nodeFolder, path.join(cwd, 'node_modules', addon));
  });
  return { folder, node: path.join(nodeFolder, 'bin/node') };
}
