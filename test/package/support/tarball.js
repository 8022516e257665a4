// The one tarball that every test file installs. It is packed in a copy of the working tree, since packing rebuilds dist/.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { lock } from '../../../scripts/builds.js';
import { root } from '../../../scripts/project.js';
import { run } from './consumer.js';

const digestOf = (parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
const cache = path.join(os.tmpdir(), `aurelia-signin-pack-${digestOf([root]).slice(0, 12)}`);

/** The working tree's files, tracked or new. The tests are left out, so that a change to one needs no new pack. */
async function sourceFiles() {
  const listed = await run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard', ':!test');
  return listed.split('\0').filter((file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.isFile());
}

async function commit(files, repository) {
  for (const file of files) fs.cpSync(path.join(root, file), path.join(repository, file));
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  const git = (...args) => run(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--message', 'The working tree');
}

/** Runs the work with the checkout's packages in the repository. */
export async function withPackages(repository, work) {
  const link = path.join(repository, 'node_modules');
  fs.symlinkSync(path.join(root, 'node_modules'), link, 'junction');
  try {
    return await work();
  } finally {
    fs.unlinkSync(link);
  }
}

async function packInto(folder, files) {
  const draft = fs.mkdtempSync(`${cache}-`);
  const repository = path.join(draft, 'repository');
  try {
    await commit(files, repository);
    await withPackages(repository, () => run(repository, 'npm', 'pack'));
    const packed = fs.readdirSync(repository).find((file) => file.endsWith('.tgz'));
    fs.renameSync(path.join(repository, packed), path.join(draft, packed));
    fs.rmSync(cache, { recursive: true, force: true });
    fs.mkdirSync(cache);
    fs.renameSync(draft, folder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

/** Gives the tarball's path, and the git repository in which a plain `npm pack` made it. */
export async function pack() {
  const files = await sourceFiles();
  const folder = path.join(cache, digestOf(files.flatMap((file) => [file, fs.readFileSync(path.join(root, file))])));
  const unlock = await lock(`${cache}.lock`);
  try {
    if (!fs.existsSync(folder)) await packInto(folder, files);
  } finally {
    unlock();
  }
  const tarball = fs.readdirSync(folder).find((file) => file.endsWith('.tgz'));
  return { tarball: path.join(folder, tarball), repository: path.join(folder, 'repository') };
}
