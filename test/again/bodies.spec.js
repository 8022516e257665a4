import { startApp } from '../support/aurelia1-app.js';
import { SignInAgain } from '../../src/features/again/index.ts';
import { until } from '../support/waiting.js';
import { atDesk, fakeShop, optionsFor } from './shop.js';

describe('signInAgain() sends a refused body again:', () => {
  function formData() {
    const data = new FormData();
    data.append('file', new File(['lemons'], 'order.txt'));
    return data;
  }
  const BODIES = {
    text: () => 'lemons',
    'a query': () => new URLSearchParams({ fruit: 'lemons' }),
    'a form with a file': formData,
    'a blob': () => new Blob(['lemons']),
    bytes: () => new TextEncoder().encode('lemons'),
  };

  for (const [name, body] of Object.entries(BODIES))
    it(name, async () => {
      // WebKit sends a file, but does not let the fake backend read one.
      const sample = new Request('/', { method: 'POST', body: body() });
      if (!(await sample.text().catch(() => ''))) pending('This browser cannot read such a body back.');
      const shop = fakeShop();
      const options = optionsFor('jwt', { again: { ownDialog: true } });
      const app = atDesk(await startApp(options, { at: '/#/orders' }), shop);
      await app.logIn('ada');
      await app.shows('orders');
      shop.revoke();
      const outcomes = Promise.all([app.order(body()), app.order(body(), {}, app.auth)]);
      await until(() => app.reason() && shop.asked('POST /api/orders').length === 2);
      await app.get(SignInAgain).confirm('secret');
      expect([await outcomes, shop.orders]).toEqual([[200, 200], Array(2).fill(jasmine.stringContaining('lemons'))]);
    });
});
