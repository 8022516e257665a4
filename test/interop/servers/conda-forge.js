// Programs that Debian 12 lacks. micromamba installs each from conda-forge, once, in the user's cache folder.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const CACHE = path.join(
  process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'),
  'aurelia-signin-interop',
);

const ENVIRONMENTS = {
  allauth: ['python=3.12', 'django-allauth=65', 'django-cors-headers', 'fido2', 'qrcode', 'pyjwt', 'requests'],
  dotnet: ['dotnet=10'],
  'node-22': ['nodejs=22'],
  'oauth2-proxy': ['oauth2-proxy=7'],
};

/** Calls `make(folder)` for a folder of the cache, unless an earlier call with the same `recipe` has finished. */
export function cached(name, recipe, make) {
  const folder = path.join(CACHE, name);
  const receipt = path.join(folder, 'made-from.txt');
  if (fs.existsSync(receipt) && fs.readFileSync(receipt, 'utf8') === recipe) return folder;
  fs.rmSync(folder, { recursive: true, force: true });
  make(folder);
  fs.writeFileSync(receipt, recipe);
  return folder;
}

/** The folder of an environment, which is installed if need be. */
export function fromCondaForge(name) {
  const packages = ENVIRONMENTS[name];
  return cached(name, packages.join(' '), (folder) => {
    console.log(`Installing ${packages.join(', ')} in ${folder}...`);
    const args = ['create', '--yes', '--quiet', '--prefix', folder, '--override-channels', '--channel', 'conda-forge'];
    const { error, status, stderr } = spawnSync('micromamba', [...args, ...packages], { encoding: 'utf8' });
    if (error) throw new Error(`These tests need micromamba on the PATH, to install ${name}: ${error.message}`);
    if (status !== 0) throw new Error(`micromamba could not install ${name}:\n${stderr}`);
  });
}
