import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { jwt } from '../support/jwt.js';
import { createConsumer } from './support/consumer.js';
import { ELEMENT_VISITS } from './support/element-visits.js';
import { moveToOwnServer, pasteFiles, printedCommand } from './support/manual.js';
import { SHOP_VISITS, visitQuickStart, visitQuickStartOnServer } from './support/manual-visits.js';
import { pack } from './support/tarball.js';
import { RESOLUTIONS, typeErrors } from './support/type-check.js';
import {
  signInAtOpenIdProvider,
  shareOneCore,
  signInByPassword,
  signInRenewAndLogOut,
  visit,
} from './support/visit.js';

describe('an Aurelia 2 app with the tarball installed', () => {
  const app = createConsumer();
  const build = () => app.node('node_modules/vite/bin/vite.js', 'build');

  before(async () => {
    const { tarball } = await pack();
    await app.npm(...printedCommand('docs/install.md', /vite/), '--ignore-scripts', 'typescript@5.9.3');
    fs.copyFileSync(tarball, app.file(path.basename(tarball)));
    await app.npm(...printedCommand('README.md', /@aurelia\/router/), '--ignore-scripts');
    app.copy('aurelia2');
    pasteFiles('docs/install.md', app);
  });
  after(() => app.remove());

  it('gets no package of Aurelia 1, and no auth0-js', () => {
    assert.deepEqual(
      app.packages().filter((name) => /^(aurelia-|auth0-js)/.test(name)),
      ['aurelia-signin'],
    );
  });

  it('signs in when built by Vite', async () => {
    await build();
    assert.ok(app.hasOauthIn('dist'));
    await visit(app.file('dist'), signInByPassword, signInAtOpenIdProvider, shareOneCore('oidc', 'signInAs'));
  });

  for (const way of RESOLUTIONS) {
    it(`compiles with TypeScript ${way[0]} and ${way[1]} resolution`, async () =>
      assert.deepEqual(await typeErrors(app, way), []));
  }

  it('loads in Node by require and by import', async () => {
    for (const load of ['require', 'import']) {
      const script = `Promise.resolve(${load}('aurelia-signin/aurelia2')).then((entry) => console.log(typeof entry.AuthConfiguration.customize))`;
      assert.equal(await app.node('--input-type=commonjs', '-e', script), 'function\n');
    }
  });

  it('signs in, renews and logs out on the lean entry, and Vite leaves out the other features', async () => {
    app.rename('aurelia-signin/aurelia2', 'aurelia-signin/aurelia2/lean');
    app.copy('aurelia2-lean');
    await build();
    assert.ok(!app.hasOauthIn('dist'));
    await visit(app.file('dist'), signInRenewAndLogOut, signInAtOpenIdProvider);
  });

  describe('with the elements', () => {
    before(async () => {
      app.copy('aurelia2');
      app.copy('elements');
      app.copy('aurelia2-elements');
      await build();
    });

    for (const [name, step] of Object.entries(ELEMENT_VISITS)) it(name, () => visit(app.file('dist'), step));

    it('has the OpenID protocol in a file that the page does not name', () => {
      const files = app.openIdFilesIn('dist');
      assert.equal(files.length, 1);
      assert.ok(!fs.readFileSync(app.file('dist/index.html'), 'utf8').includes(files[0]));
    });

    it("has both stylesheets, and a provider's mark", () => {
      const sheet = fs.readdirSync(app.file('dist/assets')).find((name) => name.endsWith('.css'));
      assert.match(fs.readFileSync(app.file('dist/assets', sheet), 'utf8'), /auth-title[^]*github[^]*data:image\/svg/);
    });
  });

  describe("pasted from the README's quick start", () => {
    before(() => {
      app.remove('src');
      pasteFiles('README.md', app, 'Quick start', 'On Aurelia 2');
    });

    it('logs in on the demo backend', async () => {
      await build();
      await visit(app.file('dist'), visitQuickStart);
    });

    it('logs in on a server after one line has changed', async () => {
      moveToOwnServer(app, '/');
      await build();
      await visit(app.file('dist'), visitQuickStartOnServer);
    });
  });

  describe('with the files of docs/aurelia2.md in place of those', () => {
    before(async () => {
      app.remove('src/my-app.html');
      pasteFiles('docs/aurelia2.md', app);
      await build();
    });

    for (const [name, step] of Object.entries(SHOP_VISITS)) it(name, () => visit(app.file('dist'), step));
  });

  it('signs in and out with no router registered', async () => {
    app.copy('aurelia2-no-router');
    await build();
    await visit(app.file('dist'), async (page, site) => {
      site.on('POST /auth/login', { token: jwt() });
      await page.goto(site.url);
      for (const name of ['Log in', 'Log out']) await page.getByRole('button', { name }).click();
      await page.getByRole('button', { name: 'Log in' }).waitFor();
    });
  });
});
