import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ENTRIES } from '../../scripts/entries.js';
import { createConsumer, filesIn, run } from './support/consumer.js';
import { pack, withPackages } from './support/tarball.js';

const TOOLS = [
  'publint@0.3.25',
  '@arethetypeswrong/cli@0.18.5',
  'yarn@1.22.22',
  'resolve@1.22.10',
  'acorn@5.7.4',
  'esprima@4.0.1',
];

const OLD_PARSERS = {
  "webpack 3's parser, held to ES2015": (load, text) =>
    load('acorn').parse(text, { ecmaVersion: 2015, sourceType: 'module' }),
  "the old Aurelia CLI's parser": (load, text) => load('esprima').parseModule(text),
};

const contentsOf = (folder) =>
  Object.fromEntries(filesIn(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), 'utf8')]));

/** The files that do not parse, each with its first fault. */
function parseFaults(files, parse) {
  return files.flatMap(([file, text]) => {
    try {
      parse(text);
      return [];
    } catch (error) {
      return `${file}: ${error.message}`;
    }
  });
}

describe('the tarball', () => {
  const tools = createConsumer();
  const app = createConsumer();
  const installed = app.file('node_modules/aurelia-signin');
  let tarball;
  let repository;
  let contents;
  let manifest;

  before(async () => {
    [{ tarball, repository }] = await Promise.all([pack(), tools.installTools(TOOLS)]);
    await app.npm('install', '--strict-allow-scripts', tarball);
    contents = contentsOf(installed);
    manifest = JSON.parse(contents['package.json']);
  });
  after(() => [tools, app].forEach((project) => project.remove()));

  const changesInRepository = () => run(repository, 'git', 'status', '--porcelain', '--ignored');

  it('is packed with no change to the working tree but the build', async () => {
    assert.equal(await changesInRepository(), '!! dist/\n');
  });

  it('is not packed into a folder that is missing, which would leave the tree changed', async () => {
    const packing = withPackages(repository, () => run(repository, 'npm', 'pack', '--pack-destination', 'missing'));
    await assert.rejects(packing, /The folder .*missing does not exist/);
    assert.equal(await changesInRepository(), '!! dist/\n');
  });

  it('has no install script and no workspaces', () => {
    assert.deepEqual(
      ['preinstall', 'install', 'postinstall', 'prepare'].filter((name) => name in manifest.scripts),
      [],
    );
    assert.equal(manifest.workspaces, undefined);
  });

  it('holds the builds, the callback page and the manual, and nothing else', () => {
    const wanted = [
      /^(LICENSE|README\.md|CHANGELOG\.md|callback\.html|authConfig\.example\.ts|docs\/.+)$/,
      /^([\w/-]+\/)?package\.json$/,
      /^dist\/(esm|es2015|cjs|amd)\/.+\.js$/,
      /^(dist\/)?[\w-]+\.css$/,
      /^dist\/(esm|cjs)\/[\w/-]+\.d\.ts$/,
    ];
    assert.deepEqual(
      Object.keys(contents).filter((file) => !wanted.some((pattern) => pattern.test(file))),
      [],
    );
    for (const file of ['LICENSE', 'callback.html']) assert.ok(file in contents, `${file} is missing`);
  });

  it("holds every file that its pages link to, and none of the contributors' pages", () => {
    const targets = Object.entries(contents)
      .filter(([page]) => page.endsWith('.md'))
      .flatMap(([page, text]) =>
        (text.replace(/^```[^]*?^```/gm, '').match(/(?<=\]\()(?!https?:)[^)#]+/g) ?? []).map((target) =>
          path.posix.join(path.posix.dirname(page), target),
        ),
      );
    assert.ok(targets.includes('docs/install.md'));
    assert.deepEqual(
      targets.filter((target) => !(target in contents)),
      [],
    );
    assert.deepEqual(
      Object.keys(contents).filter((file) => /architecture|contributing/i.test(file)),
      [],
    );
  });

  describe('for a tool that does not read `exports`', () => {
    const requireTool = createRequire(tools.file('package.json'));
    const filesLike = (pattern) => Object.entries(contents).filter(([file]) => pattern.test(file));
    const oldBuilds = () => filesLike(/^dist\/(es2015|cjs|amd)\/.*\.js$/);

    for (const [field, format] of Object.entries({ main: 'cjs', module: 'es2015' })) {
      it(`leads from every entry's name to dist/${format} by \`${field}\``, () => {
        const resolve = requireTool('resolve/sync');
        const find = (name) =>
          resolve(path.posix.join('aurelia-signin', name), {
            basedir: app.file(),
            packageFilter: (found) => ({ main: found[field] }),
          });
        for (const { name, file } of ENTRIES.modules)
          assert.equal(find(name), path.join(installed, 'dist', format, `${file}.js`));
        for (const { name } of ENTRIES.stylesheets)
          assert.equal(fs.readFileSync(find(name), 'utf8'), contents[`dist/${name}`]);
      });
    }

    for (const [parser, parse] of Object.entries(OLD_PARSERS)) {
      it(`is read by ${parser}, unlike its modern build`, () => {
        const faultsIn = (files) => parseFaults(files, (text) => parse(requireTool, text));
        assert.deepEqual(faultsIn(oldBuilds()), []);
        assert.notDeepEqual(faultsIn(filesLike(/^dist\/esm\/.*\.js$/)), []);
      });
    }

    it('imports none of its dependencies, whose syntax is newer, and carries the licence of each copy', () => {
      for (const name of Object.keys(manifest.dependencies)) {
        const importing = new RegExp(`(from |require\\(|define\\(\\[.*)['"]${name}['"]`);
        assert.deepEqual(
          oldBuilds()
            .filter(([, text]) => importing.test(text))
            .map(([file]) => file),
          [],
        );
      }
      for (const name of Object.keys(manifest.dependencies))
        for (const format of ['es2015', 'cjs', 'amd'])
          assert.match(
            contents[`dist/${format}/vendor/${name.replace('@', '')}.js`],
            new RegExp(`^/\\*! ${name} [^]*Copyright`),
          );
    });
  });

  it('satisfies publint', async () => {
    assert.match(await tools.node('node_modules/publint/src/cli.js', 'run', tarball, '--strict'), /All good/);
  });

  it('satisfies Are the Types Wrong', async () => {
    const printed = await tools.node(
      'node_modules/@arethetypeswrong/cli/dist/index.js',
      tarball,
      '--exclude-entrypoints',
      'callback.html',
      ...ENTRIES.stylesheets.map(({ name }) => name),
    );
    assert.match(printed, /No problems found/);
  });

  it('installs with Yarn, which has no warning about it', async (test) => {
    const yarnApp = createConsumer();
    test.after(() => yarnApp.remove());
    const registry = (await tools.npm('config', 'get', 'registry')).trim();
    const yarn = [tools.file('node_modules/yarn/bin/yarn.js'), '--cache-folder', 'cache', '--registry', registry];
    assert.doesNotMatch(await yarnApp.node(...yarn, 'add', `file:${tarball}`), /warning/);
    // Yarn links the command of a dependency there.
    yarnApp.remove('node_modules/aurelia-signin/node_modules/.bin');
    assert.deepEqual(contentsOf(yarnApp.file('node_modules/aurelia-signin')), contents);
  });

  it('is what an install from a git URL gives, with its dependencies and nothing else', async (test) => {
    const gitApp = createConsumer();
    test.after(() => gitApp.remove());
    await gitApp.npm('install', `git+${pathToFileURL(repository)}`);
    assert.deepEqual(gitApp.packages().sort(), ['aurelia-signin', ...Object.keys(manifest.dependencies)].sort());
    // npm leaves the manifest as it is in git.
    const fromGit = {
      ...contentsOf(gitApp.file('node_modules/aurelia-signin')),
      'package.json': contents['package.json'],
    };
    assert.deepEqual(fromGit, contents);
    assert.equal(await gitApp.node('-p', "typeof require('aurelia-signin/oidc').oidc"), 'function\n');
  });
});
