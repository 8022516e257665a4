import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import {
  buildWithCli,
  buildWithWebpack,
  copyLeanApp,
  formatsIn,
  pointAtAmd,
  OLD_TOOLS,
} from './support/aurelia1-tools.js';
import { createConsumer } from './support/consumer.js';
import { printedCommand } from './support/manual.js';
import { pack } from './support/tarball.js';
import { signInAtOpenIdProvider, signInRenewAndLogOut, visit } from './support/visit.js';

// aurelia-fetch-client is not listed: such an app has it through aurelia-auth.
const PACKAGES = ['aurelia-auth@3.0.5', 'aurelia-bootstrapper@2.3.3', ...OLD_TOOLS];

async function runOnBluebird(page, site) {
  await page.goto(site.url);
  assert.equal(await page.evaluate(() => Promise.version), '3.5.5');
}

describe('an aurelia-auth app on old tools and Bluebird, after the command that the manual prints', () => {
  const app = createConsumer();
  const useTheApp = () => visit(app.file(), runOnBluebird, signInRenewAndLogOut, signInAtOpenIdProvider);

  before(async () => {
    const [{ tarball }] = await Promise.all([pack(), app.installTools(PACKAGES)]);
    fs.copyFileSync(tarball, app.file(path.basename(tarball)));
    await app.npm(...printedCommand('docs/install.md', /aurelia-auth@file:/), '--ignore-scripts');
    app.copy('aurelia1');
    app.remove('src');
    app.copy('aurelia-auth');
    app.copy('old-tools');
    app.edit('aurelia_project/aurelia.json', ({ build }) =>
      build.bundles[0].prepend.unshift('node_modules/bluebird/js/browser/bluebird.core.js', 'configure-bluebird.js'),
    );
  });
  after(() => app.remove());

  it('signs in, renews and logs out when built by webpack 4 for production', async () => {
    assert.deepEqual(formatsIn(await buildWithWebpack(app, './webpack.aurelia-auth.cjs')), ['es2015']);
    await useTheApp();
  });

  it('does so when built by the Aurelia CLI 1 for production', async () => {
    await buildWithCli(app, 'prod');
    await useTheApp();
  });

  describe('moved to the lean entry', () => {
    before(() => {
      copyLeanApp(app);
      app.rename('aurelia-signin', 'aurelia-auth');
    });
    after(() => app.copy('aurelia-auth'));

    it('does so when built by webpack 4, which leaves out the other features', async () => {
      await buildWithWebpack(app, './webpack.config.cjs');
      assert.ok(!app.hasOauthIn('scripts'));
      await useTheApp();
    });

    it('does so when built by the Aurelia CLI 1', async () => {
      await buildWithCli(app, 'dev');
      await useTheApp();
    });
  });

  it('does so when its aurelia.json points at dist/amd', async () => {
    pointAtAmd(app);
    await buildWithCli(app, 'dev');
    await useTheApp();
  });
});
