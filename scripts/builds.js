// Builds the plugin and the sample apps for `npm start` and the tests, each only when what it is made from has changed.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { root } from './project.js';

const receipts = path.join(root, 'node_modules/.cache/builds');
const GENERATED = ['dist', 'node_modules'];
const PLUGIN_SOURCES = ['src', 'scripts', 'package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];

function filesAt(place) {
  const stats = fs.statSync(place, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [place] : [];
  const names = fs.readdirSync(place).filter((name) => !GENERATED.includes(name));
  return names.sort().flatMap((name) => filesAt(path.join(place, name)));
}

function fingerprint(places) {
  const hash = createHash('sha256');
  for (const file of places.flatMap((place) => filesAt(path.join(root, place))))
    hash.update(file).update(fs.readFileSync(file));
  return hash.digest('hex');
}

const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Test files run side by side, and several may ask for one build. Resolves with a function that unlocks. */
export async function lock(file) {
  const unlock = () => fs.rmSync(file, { force: true });
  for (;;) {
    try {
      fs.writeFileSync(file, String(process.pid), { flag: 'wx' });
      return unlock;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
    const holder = Number(read(file));
    if (holder && !isRunning(holder)) unlock();
    else await sleep(100);
  }
}

async function buildIfChanged(name, folder, sources) {
  fs.mkdirSync(receipts, { recursive: true });
  const receipt = path.join(receipts, name);
  // The output counts too, since `npm run build` may have made it from other sources.
  const output = () => fingerprint([path.join(folder, 'dist')]);
  const unlock = await lock(`${receipt}.lock`);
  try {
    const input = fingerprint(sources);
    if (read(receipt) === input + output()) return;
    const options = { cwd: path.join(root, folder), shell: process.platform === 'win32' };
    await promisify(execFile)('npm', ['run', '--silent', 'build'], options).catch((error) => {
      throw new Error(`The build of ${name} failed.\n${error.stdout}${error.stderr}`);
    });
    fs.writeFileSync(receipt, input + output());
  } finally {
    unlock();
  }
}

export const buildPlugin = () => buildIfChanged('aurelia-signin', '.', PLUGIN_SOURCES);

/** `app` is a folder under sample/. */
export async function buildSample(app) {
  await buildPlugin();
  await buildIfChanged(app, `sample/${app}`, [`sample/${app}`, 'dist/esm', 'package-lock.json']);
}
