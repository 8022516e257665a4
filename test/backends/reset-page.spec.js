import { startApp } from '../support/aurelia1-app.js';
import { directus } from '../../src/backends/index.ts';
import { Account } from '../../src/features/account/index.ts';
import { fakeBackend } from '../support/fake-backend.js';

describe("a preset's resetPage is a route of the app", () => {
  for (const [name, setup, address] of [
    ['in the hash', { at: '/shop/#/' }, '/shop/#/reset'],
    ['under a sub-path', { at: '/shop/', root: '/shop/' }, '/shop/reset'],
  ])
    it(name, async () => {
      const backend = fakeBackend();
      backend.on('POST /auth/password/request', {});
      const app = await startApp({ backend: directus() }, setup);
      await app.get(Account).requestPasswordReset('ada@example.test');
      const { json } = backend.last('POST /auth/password/request');
      expect(json).toEqual({ email: 'ada@example.test', reset_url: location.origin + address });
    });
});
