// A project outside the checkout that installs the package as a user would.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { root } from '../../../scripts/project.js';

// `npm test` and node:test describe this checkout in the environment, and its tools are on the PATH.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_TEST_|NODE_PATH$)/.test(name),
  ),
);
env.PATH = process.env.PATH.split(path.delimiter)
  .filter((folder) => !folder.startsWith(root))
  .join(path.delimiter);

/** Resolves with what the command printed. A failure's message holds that too. */
export async function run(cwd, command, ...args) {
  try {
    // On Windows npm is a batch file, which only a shell can start.
    const shell = command === 'npm' && process.platform === 'win32';
    const { stdout, stderr } = await promisify(execFile)(command, args, {
      cwd,
      env,
      shell,
      timeout: 800_000,
      maxBuffer: 2 ** 26,
    });
    return stdout + stderr;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export function filesIn(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => fs.statSync(path.join(folder, file)).isFile())
    .map((file) => file.replaceAll(path.sep, '/'))
    .sort();
}

export function createConsumer() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'aurelia-signin-consumer-')));
  const file = (...parts) => path.join(folder, ...parts);
  const npm = (...args) => run(folder, 'npm', ...args, '--prefer-offline', '--no-audit', '--no-fund');
  fs.writeFileSync(file('package.json'), '{ "private": true }\n');

  return {
    file,
    npm,
    /** The first step in a project. Installing is slow, so the result is kept for the next run with the same list. */
    async installTools(packages) {
      const name = createHash('sha256').update(packages.join()).digest('hex').slice(0, 12);
      const kept = path.join(root, 'node_modules/.cache/package-tools', name);
      const asItIs = { recursive: true, verbatimSymlinks: true };
      if (fs.existsSync(kept)) return fs.cpSync(kept, folder, asItIs);
      await npm('install', '--ignore-scripts', ...packages);
      // A copy that is cut short must not pass for a whole one.
      fs.rmSync(`${kept}.part`, { recursive: true, force: true });
      fs.cpSync(folder, `${kept}.part`, asItIs);
      fs.renameSync(`${kept}.part`, kept);
    },
    /** Copies in one of the apps under ../apps. */
    copy: (app) => fs.cpSync(path.join(root, 'test/package/apps', app), folder, { recursive: true }),
    write(name, text) {
      fs.mkdirSync(path.dirname(file(name)), { recursive: true });
      fs.writeFileSync(file(name), text);
    },
    /** Rewrites a JSON file, as `change` alters its value. */
    edit(name, change) {
      const value = JSON.parse(fs.readFileSync(file(name), 'utf8'));
      change(value);
      fs.writeFileSync(file(name), JSON.stringify(value));
    },
    /** Makes the app's source name another package or entry. */
    rename(from, to) {
      for (const name of filesIn(file('src'))) {
        const source = file('src', name);
        fs.writeFileSync(source, fs.readFileSync(source, 'utf8').replaceAll(from, to));
      }
    },
    /** Whether the code that was built into a folder holds the presets, which only `oauth()` brings. */
    hasOauthIn: (output) =>
      filesIn(file(output)).some((name) => fs.readFileSync(file(output, name), 'utf8').includes('accounts.google.com')),
    /** The files in a built folder that hold the OpenID protocol. */
    openIdFilesIn: (output) =>
      filesIn(file(output)).filter((name) =>
        fs.readFileSync(file(output, name), 'utf8').includes('OAUTH_INVALID_RESPONSE'),
      ),
    node: (...args) => run(folder, process.execPath, ...args),
    /** Every package folder in the project, nested ones too, by name. */
    packages: () =>
      Object.keys(JSON.parse(fs.readFileSync(file('node_modules/.package-lock.json'), 'utf8')).packages).map((place) =>
        place.split('node_modules/').at(-1),
      ),
    remove: (...parts) => fs.rmSync(file(...parts), { recursive: true, force: true }),
  };
}
