import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root } from '../../scripts/project.js';
import { createConsumer, filesIn, run } from './support/consumer.js';

const contentsOf = (folder) =>
  Object.fromEntries(filesIn(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), 'utf8')]));

/** Commits the working tree's files, tracked or new, to a repository of their own. */
async function commitWorkingTree(repository) {
  const files = (await run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files) {
    if (fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.isFile())
      fs.cpSync(path.join(root, file), path.join(repository, file));
  }
  const git = (...args) =>
    run(
      repository,
      'git',
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgsign=false',
      ...args,
    );
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--message', 'The working tree');
}

describe('the tarball', () => {
  const project = createConsumer();
  const installed = project.file('node_modules/aurelia-signin');
  let tarball;

  before(async () => {
    tarball = await project.pack();
    await project.npm('install', '--ignore-scripts', tarball, 'publint@0.3.25', '@arethetypeswrong/cli@0.18.5');
  });
  after(() => project.remove());

  it('holds the builds, the callback page, and the declarations that an entry can reach', () => {
    const wanted = [
      /^(LICENSE|README\.md|package\.json|callback\.html|dist\/cjs\/package\.json)$/,
      /^dist\/(esm|cjs|amd)\/.+\.js$/,
      /^dist\/(esm|cjs)\/(([\w-]+\/)?index|auth-filter)\.d\.ts$/,
    ];
    const files = filesIn(installed);
    assert.deepEqual(
      files.filter((file) => !wanted.some((pattern) => pattern.test(file))),
      [],
    );
    for (const file of ['LICENSE', 'callback.html']) assert.ok(files.includes(file), `${file} is missing`);
  });

  it('satisfies publint', async () => {
    assert.match(await project.node('node_modules/publint/src/cli.js', 'run', tarball, '--strict'), /All good/);
  });

  it('satisfies Are the Types Wrong', async () => {
    const printed = await project.node(
      'node_modules/@arethetypeswrong/cli/dist/index.js',
      tarball,
      '--exclude-entrypoints',
      'callback.html',
    );
    assert.match(printed, /No problems found/);
  });

  it('is what an install from a git URL gives, with its two dependencies and nothing else', async (test) => {
    const app = createConsumer();
    test.after(() => app.remove());
    await commitWorkingTree(project.file('repository'));
    await app.npm('install', `git+${pathToFileURL(project.file('repository'))}`);
    assert.deepEqual(app.packages(), ['@simplewebauthn/browser', 'aurelia-signin', 'oauth4webapi']);
    assert.deepEqual(contentsOf(app.file('node_modules/aurelia-signin')), contentsOf(installed));
    assert.equal(await app.node('-p', "typeof require('aurelia-signin/oidc').oidc"), 'function\n');
  });
});
