import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { ENTRIES } from '../../scripts/entries.js';
import {
  buildWithCli,
  buildWithWebpack,
  copyElementsApp,
  copyLeanApp,
  formatsIn,
  pointAtAmd,
} from './support/aurelia1-tools.js';
import { createConsumer } from './support/consumer.js';
import { ELEMENT_VISITS } from './support/element-visits.js';
import { moveToOwnServer, pasteFiles } from './support/manual.js';
import { visitQuickStart, visitQuickStartOnServer } from './support/manual-visits.js';
import { pack } from './support/tarball.js';
import { RESOLUTIONS, typeErrors } from './support/type-check.js';
import {
  signInAtOpenIdProvider,
  shareOneCore,
  signInByPassword,
  signInRenewAndLogOut,
  visit,
} from './support/visit.js';

const PACKAGES = [
  'aurelia-bootstrapper@2.4.1',
  'aurelia-fetch-client@1.8.2',
  'auth0-js@10.2.1',
  'typescript@5.9.3',
  'webpack@5.114.1',
  'aurelia-webpack-plugin@5.0.6',
  'ts-loader@9.6.2',
  'html-loader@5.1.0',
  'css-loader@7.1.2',
  'aurelia-cli@3.0.8',
  'requirejs@2.3.8',
  'text@npm:requirejs-text@2.0.16',
  'jest@30.5.2',
  'jest-environment-jsdom@30.5.2',
];

const app = createConsumer();
let tarball;

describe('an Aurelia 1 app', () => {
  before(async () => {
    [{ tarball }] = await Promise.all([pack(), app.installTools(PACKAGES)]);
    await app.npm('install', '--ignore-scripts', tarball);
    app.copy('aurelia1');
  });
  after(() => app.remove());

  describe('in TypeScript, with the tarball installed', () => {
    const useEveryEntry = () =>
      visit(app.file(), signInByPassword, signInAtOpenIdProvider, shareOneCore('oidc', 'auth0Js', 'signInAs'));

    it('gets no package of Aurelia 2', () => {
      assert.deepEqual(
        app.packages().filter((name) => /^(@aurelia\/|aurelia$)/.test(name)),
        [],
      );
    });

    it('signs in when built by webpack for production, which takes the ES modules alone', async () => {
      assert.deepEqual(formatsIn(await buildWithWebpack(app, './webpack.config.cjs')), ['esm']);
      assert.ok(app.hasOauthIn('scripts'));
      await useEveryEntry();
    });

    it("signs in when built by the Aurelia CLI's bundler for production", async () => {
      await buildWithCli(app, 'prod');
      await useEveryEntry();
    });

    for (const way of RESOLUTIONS) {
      it(`compiles with TypeScript ${way[0]} and ${way[1]} resolution`, async () =>
        assert.deepEqual(await typeErrors(app, way), []));
    }

    for (const environment of ['jsdom', 'node']) {
      it(`runs its tests in Jest's ${environment} environment, and Jest exits`, async () => {
        const printed = await app.node(
          'node_modules/jest/bin/jest.js',
          '--env',
          environment,
          '--testRegex',
          'session.jest.cjs',
          '--runInBand',
          '--no-cache',
          '--no-color',
        );
        assert.match(printed, /Tests: +2 passed, 2 total/);
        assert.doesNotMatch(printed, /did not exit/);
      });
    }

    it('loads in Node by require and by import', async () => {
      const names = ENTRIES.modules.map(({ name }) => name).filter((name) => !name.startsWith('aurelia2'));
      const entries = JSON.stringify(names.map((name) => path.posix.join('aurelia-signin', name)));
      const exportsBy = (load) =>
        app.node(
          '--input-type=commonjs',
          '-e',
          `Promise.all(${entries}.map((entry) => ${load}(entry))).then((all) => console.log(all.flatMap((each) => Object.keys(each).sort()).join()))`,
        );
      const required = await exportsBy('require');
      assert.match(required, /AuthService.*oidc,auth0Js.*signInAs/);
      assert.equal(await exportsBy('import'), required);
    });
  });

  describe("pasted from the README's quick start, with two pages added", () => {
    before(() => {
      app.remove('src');
      app.copy('quick-start');
      pasteFiles('README.md', app, 'Quick start', 'On Aurelia 1');
    });

    it('logs in on the demo backend when built by webpack', async () => {
      await buildWithWebpack(app, './webpack.config.cjs');
      await visit(app.file(), visitQuickStart);
    });

    it("logs in on a server after one line has changed, when built by the Aurelia CLI's bundler", async () => {
      moveToOwnServer(app, '/');
      await buildWithCli(app, 'dev');
      await visit(app.file(), visitQuickStartOnServer);
    });
  });

  describe('with the elements', () => {
    const itWorks = () => {
      for (const [name, step] of Object.entries(ELEMENT_VISITS)) it(name, () => visit(app.file(), step));
    };
    before(() => copyElementsApp(app));

    describe('built by webpack', () => {
      before(() => buildWithWebpack(app, './webpack.config.cjs'));
      itWorks();

      it('has the OpenID protocol in a file of its own', () => {
        assert.match(app.openIdFilesIn('scripts').join(), /^\d+\.js$/);
      });
    });

    describe("built by the Aurelia CLI's bundler", () => {
      before(() => buildWithCli(app, 'dev'));
      itWorks();
    });
  });

  describe('on the lean entry', () => {
    const useTheApp = () => visit(app.file(), signInRenewAndLogOut, signInAtOpenIdProvider);
    before(() => copyLeanApp(app));

    it('signs in, renews and logs out when built by webpack, which leaves out the other features', async () => {
      await buildWithWebpack(app, './webpack.config.cjs');
      assert.ok(!app.hasOauthIn('scripts'));
      await useTheApp();
    });

    it("signs in, renews and logs out when built by the Aurelia CLI's bundler", async () => {
      await buildWithCli(app, 'dev');
      await useTheApp();
    });
  });

  describe('written for aurelia-auth, with the tarball installed under that name alone', () => {
    before(async () => {
      await app.npm('uninstall', '--ignore-scripts', 'aurelia-signin', 'auth0-js');
      await app.npm('install', '--ignore-scripts', `aurelia-auth@file:${tarball}`);
      assert.ok(!fs.existsSync(app.file('node_modules/aurelia-signin')));
      app.remove('src');
      app.copy('aurelia-auth');
    });

    it("signs in when built by webpack with './auth-filter' in its ModuleDependenciesPlugin", async () => {
      await buildWithWebpack(app, './webpack.aurelia-auth.cjs');
      await visit(app.file(), signInRenewAndLogOut);
    });

    it('signs in when the CLI finds the package by itself', async () => {
      await buildWithCli(app, 'dev');
      await visit(app.file(), signInRenewAndLogOut);
    });

    it('signs in when its aurelia.json points at dist/amd', async () => {
      pointAtAmd(app);
      await buildWithCli(app, 'dev');
      await visit(app.file(), signInRenewAndLogOut);
    });
  });
});
