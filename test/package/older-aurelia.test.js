import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { ENTRIES } from '../../scripts/entries.js';
import { buildWithCli, buildWithWebpack, copyElementsApp, OLD_TOOLS } from './support/aurelia1-tools.js';
import { createConsumer } from './support/consumer.js';
import { ELEMENT_VISITS } from './support/element-visits.js';
import { pack } from './support/tarball.js';
import { signInAtOpenIdProvider, signInRenewAndLogOut, visit } from './support/visit.js';

/** The least framework, router and fetch client that the manual names, with the other packages of their time. */
const AURELIA = {
  'aurelia-framework': '1.1.0',
  'aurelia-router': '1.4.0',
  'aurelia-fetch-client': '1.1.0',
  'aurelia-binding': '1.2.1',
  'aurelia-bootstrapper': '2.1.1',
  'aurelia-dependency-injection': '1.3.1',
  'aurelia-event-aggregator': '1.0.1',
  'aurelia-history': '1.1.0',
  'aurelia-history-browser': '1.1.0',
  'aurelia-loader-default': '1.0.3',
  'aurelia-logging': '1.3.1',
  'aurelia-metadata': '1.0.3',
  'aurelia-pal': '1.4.0',
  'aurelia-pal-browser': '1.3.0',
  'aurelia-polyfills': '1.2.2',
  'aurelia-route-recognizer': '1.1.1',
  'aurelia-task-queue': '1.2.0',
  'aurelia-templating': '1.4.2',
  'aurelia-templating-binding': '1.3.0',
  'aurelia-templating-resources': '1.4.0',
  'aurelia-templating-router': '1.1.0',
};
const TOO_OLD = { 'aurelia-framework': '1.0.8', 'aurelia-router': '1.3.0', 'aurelia-fetch-client': '1.0.1' };

// npm saves each as a range, so only the lock file holds the app to these versions, as in a real app.
const asPackages = (versions) => Object.entries(versions).map((each) => each.join('@'));

describe('an app that is locked to an Aurelia of 2017', () => {
  const app = createConsumer();
  const versionOf = (name) => JSON.parse(fs.readFileSync(app.file('node_modules', name, 'package.json'))).version;
  const installed = (versions) => Object.fromEntries(Object.keys(versions).map((name) => [name, versionOf(name)]));
  // The Aurelia CLI keeps some of its own, which no app loads.
  const copies = () =>
    app
      .packages()
      .filter((name) => name in AURELIA)
      .sort();
  let copiesBefore;
  const itUsesTheElements = () => {
    for (const [name, step] of Object.entries(ELEMENT_VISITS)) it(name, () => visit(app.file(), step));
  };

  before(async () => {
    const [{ tarball }] = await Promise.all([pack(), app.installTools([...asPackages(AURELIA), ...OLD_TOOLS])]);
    copiesBefore = copies();
    await app.npm('install', '--ignore-scripts', tarball);
    app.copy('aurelia1');
    app.copy('old-tools');
    copyElementsApp(app);
  });
  after(() => app.remove());

  it('keeps its versions, and gets no second copy, when the tarball is installed', () => {
    assert.deepEqual(installed(AURELIA), AURELIA);
    assert.deepEqual(copies(), copiesBefore);
  });

  it('has types that TypeScript 3.9 reads', async () => {
    const names = ENTRIES.modules.map(({ name }) => name).filter((name) => !/^(aurelia2|auth0-js)/.test(name));
    const imports = names.map(
      (name, index) => `export * as entry${index} from '${path.posix.join('aurelia-signin', name)}';`,
    );
    app.write('entries.ts', imports.join('\n'));
    // The tools bring newer types of their own, which it must not look for.
    const options = '--noEmit --strict --target es2017 --moduleResolution node --typeRoots none'.split(' ');
    assert.equal(await app.node('node_modules/typescript/bin/tsc', ...options, 'entries.ts'), '');
  });

  describe('built by webpack 4', () => {
    before(() => buildWithWebpack(app, './webpack.config.cjs'));
    itUsesTheElements();
  });

  describe('built by the Aurelia CLI 1', () => {
    before(() => buildWithCli(app, 'dev'));
    itUsesTheElements();
  });

  describe('and written for aurelia-auth', () => {
    before(() => {
      app.remove('src');
      app.copy('aurelia-auth');
      app.rename('aurelia-auth', 'aurelia-signin');
    });

    it('signs in, renews and logs out', async () => {
      await buildWithCli(app, 'dev');
      await visit(app.file(), signInRenewAndLogOut, signInAtOpenIdProvider);
    });

    it('is told at its start which packages to update, if they are older still', async () => {
      await app.npm('install', '--ignore-scripts', ...asPackages(TOO_OLD));
      assert.deepEqual(installed(TOO_OLD), TOO_OLD);
      await buildWithCli(app, 'dev');
      const updates = [];
      async function start(page, site) {
        page.on('console', (message) => updates.push(...(message.text().match(/(?<=Update ).*(?= or later)/) ?? [])));
        await page.goto(site.url);
        await page.getByLabel('Password').waitFor();
      }
      await visit(app.file(), Object.assign(start, { expectedLog: /too old/ }));
      assert.deepEqual(updates, ['aurelia-framework to 1.1', 'aurelia-router to 1.4', 'aurelia-fetch-client to 1.1']);
    });
  });
});
