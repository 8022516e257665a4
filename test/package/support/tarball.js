// The one tarball that every test file installs. It is packed in a copy of the working tree, since packing rebuilds dist/.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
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

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Test files run side by side, each in its own process: the first packs, and the others wait. */
async function withLock(work) {
  const lock = `${cache}.lock`;
  while (true) {
    try {
      fs.writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      // The holder may have let go by now.
      const holder = Number(await fs.promises.readFile(lock, 'utf8').catch(() => ''));
      if (holder && !isRunning(holder)) fs.rmSync(lock, { force: true });
      await sleep(200);
    }
  }
  return work().finally(() => fs.rmSync(lock));
}

/** Gives the tarball's path, and the git repository in which a plain `npm pack` made it. */
export async function pack() {
  const files = await sourceFiles();
  const folder = path.join(cache, digestOf(files.flatMap((file) => [file, fs.readFileSync(path.join(root, file))])));
  const { name, version } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const tarball = path.join(folder, `${name}-${version}.tgz`);
  const repository = path.join(folder, 'repository');

  await withLock(async () => {
    if (fs.existsSync(tarball)) return;
    fs.rmSync(cache, { recursive: true, force: true });
    await commit(files, repository);
    await withPackages(repository, () => run(repository, 'npm', 'pack'));
    fs.renameSync(path.join(repository, path.basename(tarball)), tarball);
  });
  return { tarball, repository };
}
