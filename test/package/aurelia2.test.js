import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { createConsumer } from './support/consumer.js';
import { pack } from './support/tarball.js';
import { RESOLUTIONS, typeErrors } from './support/type-check.js';
import { signInAtOpenIdProvider, shareOneCore, signInByPassword, visit } from './support/visit.js';

const PACKAGES = [
  ...['aurelia', '@aurelia/router', '@aurelia/vite-plugin'].map((name) => `${name}@2.0.0-rc.1`),
  'vite@7.3.8',
  'typescript@5.9.3',
];

describe('an Aurelia 2 app with the tarball installed', () => {
  const app = createConsumer();

  before(async () => {
    await app.npm('install', '--ignore-scripts', (await pack()).tarball, ...PACKAGES);
    app.copy('aurelia2');
  });
  after(() => app.remove());

  it('gets no package of Aurelia 1, and no auth0-js', () => {
    assert.deepEqual(
      app.packages().filter((name) => /^(aurelia-|auth0-js)/.test(name)),
      ['aurelia-signin'],
    );
  });

  it('signs in when built by Vite', async () => {
    await app.node('node_modules/vite/bin/vite.js', 'build');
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
});
