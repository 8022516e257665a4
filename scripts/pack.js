// The `prepare`, `prepack` and `postpack` scripts, which turn the checkout into the package and back.
import fs from 'node:fs';
import path from 'node:path';
import { ENTRIES, legacyFields } from './entries.js';
import { root, run } from './project.js';

const manifestFile = path.join(root, 'package.json');
const savedManifestFile = path.join(root, 'package.json.saved');
const subEntries = ENTRIES.modules.filter(({ name }) => name);

const toJson = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** A tool that does not read `exports` takes `aurelia-signin/oidc` for a path, so each entry needs something there. */
function addEntryPaths() {
  for (const entry of subEntries) {
    const fields = Object.entries(legacyFields(entry)).map(([field, file]) => [
      field,
      path.posix.relative(entry.name, file),
    ]);
    fs.mkdirSync(path.join(root, entry.name), { recursive: true });
    fs.writeFileSync(path.join(root, entry.name, 'package.json'), toJson(Object.fromEntries(fields)));
  }
  for (const { name } of ENTRIES.stylesheets) fs.copyFileSync(path.join(root, 'dist', name), path.join(root, name));
}

function removeEntryPaths() {
  const innermostFirst = subEntries.map(({ name }) => path.join(root, name)).sort((a, b) => b.length - a.length);
  for (const folder of innermostFirst) {
    fs.rmSync(path.join(folder, 'package.json'), { force: true });
    if (!fs.readdirSync(folder).length) fs.rmdirSync(folder);
  }
  for (const { name } of ENTRIES.stylesheets) fs.rmSync(path.join(root, name), { force: true });
}

/** npm counts `prepare` as an install script even in a tarball, and Yarn warns about `workspaces`. */
function forUsers(manifestText) {
  const manifest = JSON.parse(manifestText);
  delete manifest.scripts.prepare;
  delete manifest.workspaces;
  return toJson(manifest);
}

/** Also mends what a pack that was interrupted left behind. */
function restoreManifest() {
  if (!fs.existsSync(savedManifestFile)) return;
  const saved = fs.readFileSync(savedManifestFile, 'utf8');
  if (![saved, forUsers(saved)].includes(fs.readFileSync(manifestFile, 'utf8')))
    fail(
      'An earlier pack did not finish. Copy "prepare" and "workspaces" back from package.json.saved, and delete it.',
    );
  fs.renameSync(savedManifestFile, manifestFile);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** All that npm runs for an install from a git URL. */
function prepare() {
  run(process.execPath, ['scripts/build.js']);
  addEntryPaths();
}

function prepack() {
  restoreManifest();
  // npm would notice only after this script, and then skip `postpack`.
  const destination = path.resolve(process.env.INIT_CWD ?? root, process.env.npm_config_pack_destination ?? '.');
  if (!fs.existsSync(destination)) fail(`The folder ${destination} does not exist.`);
  prepare();
  fs.copyFileSync(manifestFile, savedManifestFile);
  fs.writeFileSync(manifestFile, forUsers(fs.readFileSync(manifestFile, 'utf8')));
}

function postpack() {
  restoreManifest();
  removeEntryPaths();
}

({ prepare, prepack, postpack })[process.argv[2]]();
