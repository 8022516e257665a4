// What every script needs before any package is installed, so it imports only Node's own modules.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command in the project's root, and ends this process if it fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

// On Windows npm is a batch file, which only a shell can start.
export const npm = (...args) => run('npm', args, { shell: process.platform === 'win32' });

export const tsc = (...args) => run(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc'), ...args]);

/** Installs the packages, unless those of the present lock file are there already. */
export function installPackages() {
  const receipt = path.join(root, 'node_modules/.installed-lock');
  const wanted = createHash('sha256')
    .update(fs.readFileSync(path.join(root, 'package-lock.json')))
    .digest('hex');
  if (fs.existsSync(receipt) && fs.readFileSync(receipt, 'utf8') === wanted) return;
  console.log('Installing packages. The first time, this can take a few minutes...');
  npm('install', '--no-save', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
  fs.writeFileSync(receipt, wanted);
}
