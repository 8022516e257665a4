// Real popups and redirects in the two set-ups that boot differently from a plain Aurelia 1 app.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../support/browser-app.js';
import { Reply } from '../support/site.js';

const AURELIA2 = `
  import { createApp } from '../aurelia2/boot.js';
  const routes = [{ path: '', name: 'home' }, { path: 'login', name: 'login' }, { path: 'orders', name: 'orders', auth: true }];
  const app = window.app = createApp(document.querySelector('main'), window.setup.options, { routes });
  app.start().then(() => { app.started = true; });`;

const SHELLS = `
  import { createAurelia, shell } from './aurelia1-boot.js';
  import { AuthService, configure, Shells } from '../../src/index.ts';
  const aurelia = createAurelia();
  aurelia.use.plugin(configure, window.setup.options);
  const shellOf = (...names) => shell({ steps: [], routes: names.map((name, index) => ({ route: index ? name : ['', name], name })) });
  aurelia.container.get(Shells).start({ signedOut: shellOf('login'), signedIn: shellOf('home', 'orders') }, document.querySelector('main'))
    .then(() => { window.app = { auth: aurelia.container.get(AuthService), started: true }; });`;

for (const [name, entry] of [
  ['Aurelia 2', AURELIA2],
  ['Shells', SHELLS],
]) {
  for (const flow of ['popup', 'redirect']) {
    test(`with ${name}, a ${flow} signs in and returns to the deep link`, async (t) => {
      const world = await browserApp(t, { entry });
      world.site.on(
        'GET /',
        `<!doctype html><meta charset="utf-8"><base href="/"><main></main><script src="${world.script}"></script>`,
      );
      const provider = await world.otherSite({ hostname: '127.0.0.1' });
      provider.on(
        'GET /authorize',
        ({ query }) =>
          new Reply(302, '', { location: `${query.get('redirect_uri')}?code=c1&state=${query.get('state')}` }),
      );
      world.site.on('POST /auth/acme', { token: 'exchanged' });
      const tab = await world.open('/#/orders?tab=paid', {
        providers: { acme: { clientId: 'c', authorizationEndpoint: `${provider.url}/authorize`, flow } },
      });
      await tab.shows('login');
      await tab.run(() => void window.app.auth.authenticate('acme'));
      await tab.shows('orders');
      await world.hasWindows(1);
      assert.deepEqual(
        [tab.page.url(), await tab.call('getAccessToken')],
        [`${world.site.url}/#/orders?tab=paid`, { value: 'exchanged' }],
      );
    });
  }
}
