import { startPlugin } from '../support/aurelia1-app.js';
import { AuthDialog } from '../../src/dialog.ts';
import { Shells } from '../../src/index.ts';
import { moduleOf, page, withView } from '../support/aurelia1-boot.js';
import { until } from '../support/waiting.js';
import { atDesk, DIALOG, fakeShop, optionsFor, PAGE } from './shop.js';

describe('signInAgain() with Shells', () => {
  const shell = (markup, routes) =>
    withView(
      `${markup}<router-view></router-view>`,
      class {
        configureRouter(config) {
          config.map(routes.map((route) => ({ moduleId: page(), ...route })));
        }
      },
    );
  let shop;
  let app;
  let outcome;

  beforeEach(async () => {
    shop = fakeShop();
    history.replaceState(null, '', '/#/order/7');
    const prepare = (aurelia) => void aurelia.use.globalResources([AuthDialog]);
    app = atDesk(await startPlugin(optionsFor('jwt'), { prepare }), shop);
    const signedOut = shell('', [{ route: 'login', name: 'login' }]);
    const signedIn = shell(DIALOG, [
      { route: '', name: 'home' },
      { route: 'order/:id', moduleId: moduleOf(withView(PAGE)) },
    ]);
    await app.get(Shells).start({ signedOut, signedIn }, app.host);
    await app.beginDraft();
    ({ outcome } = await app.loseSession());
  });

  it('makes no swap if the same user is back', async () => {
    app.enter('secret');
    expect(await outcome).toBe(200);
    await app.expectBackAtWork();
  });

  it('gives another user a new root', async () => {
    const root = app.aurelia.root;
    await app.logIn('bob');
    await until(() => app.draft() === '' && !app.dialog());
    expect([await outcome, shop.orders, app.aurelia.root === root]).toEqual([401, [], false]);
  });

  it('swaps when the user gives up, and returns to the page at the next login', async () => {
    app.press('Leave without saving');
    await app.shows('login');
    await app.logIn('ada');
    await app.shows('order');
    expect([await outcome, app.draft(), location.hash]).toEqual([401, '', '#/order/7']);
  });

  for (const [name, giveUp] of [
    ['a navigation', () => app.router.navigate('/order/8')],
    ['a logout', () => app.auth.logout()],
  ])
    it(`swaps at ${name}`, async () => {
      void giveUp();
      await app.shows('login');
      expect([await outcome, app.dialog()]).toEqual([401, null]);
    });
});
