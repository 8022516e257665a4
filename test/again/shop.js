// What the specs of signInAgain() share: a backend that takes orders, and a user who has begun a draft.
import { signInAgain } from '../../src/features/again/index.ts';
import { SignInAgain } from '../../src/features/again/sign-in-again.ts';
import { fakeBackend, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { until } from '../support/waiting.js';

export const DRAFT = 'Two crates of lem';
export const PAGE = '<h1>order</h1><textarea></textarea>';
/** Or else `FetchConfig` would call it JSON. */
const TEXT = { 'Content-Type': 'text/plain' };
export const DIALOG = '<auth-dialog></auth-dialog>';

/** `kind` is what holds a session: 'jwt', 'opaque' or 'cookie'. Any password but 'secret' is wrong. */
export function fakeShop(kind = 'jwt') {
  const backend = fakeBackend();
  const sessions = new Map();
  let cookie;
  const userOf = ({ headers }) => sessions.get(kind === 'cookie' ? cookie : headers.authorization?.slice(7));
  const asUser = (answer) => (request) => (userOf(request) ? answer(userOf(request), request) : reply(401, {}));
  const shop = {
    ...backend,
    asUser,
    orders: [],
    takeOrder: asUser((name, { text }) => (shop.orders.push(`${name}: ${text}`), {})),
    revoke: () => sessions.clear(),
    /** The reply to a sign-in. */
    signIn(name, claims) {
      const token = kind === 'jwt' ? jwt({ sub: name, email: `${name}@example.test`, ...claims }) : crypto.randomUUID();
      sessions.set(token, name);
      cookie = token;
      return kind === 'cookie' ? {} : { access_token: token, refresh_token: 'r1' };
    },
  };
  shop.on('POST /auth/login', ({ json }) =>
    json.password === 'secret' ? shop.signIn(json.email.split('@')[0]) : reply(401, {}),
  );
  shop.on('POST /auth/refresh', reply(400, { error: 'invalid_grant' }));
  shop.on('POST /auth/logout', () => (shop.revoke(), {}));
  shop.on('POST /api/orders', shop.takeOrder);
  shop.on(
    'GET /auth/me',
    asUser((name) => ({ id: name, email: `${name}@example.test` })),
  );
  return shop;
}

/** The options for `fakeShop(kind)`. `lean` is the lean entry, if the app has that. */
export function optionsFor(kind, { again, features = [], lean, ...options } = {}) {
  const ofKind = {
    jwt: [{ logoutOnInvalidToken: true }],
    opaque: [{ logoutOnInvalidToken: true, loadUser: true }, lean?.userProfile()],
    cookie: [{ session: 'cookie', logoutUrl: '/auth/logout' }, lean?.cookieSession()],
  };
  const [own, feature = []] = ofKind[kind];
  return { ...own, ...options, features: [signInAgain(again), feature, features].flat() };
}

/** Adds what a user does and sees. */
export function atDesk(app, shop) {
  const find = (selector) => app.host.querySelector(selector);
  const desk = {
    dialog: () => find('dialog[open]'),
    draft: () => find('textarea')?.value,
    again: () => app.get(SignInAgain),
    reason: () => desk.again().pending?.reason ?? null,
    buttons: () => [...desk.dialog().querySelectorAll('button')].map((each) => each.textContent).filter(Boolean),
    press: (text) => [...desk.dialog().querySelectorAll('button')].find((each) => each.textContent === text).click(),
    logIn: (name, how) => app.auth.login({ email: `${name}@example.test`, password: 'secret' }, how),
    /** Resolves with the status, or with the error's code or name. */
    order: (body = 'lemons', init = {}, client = app.http) =>
      client
        .fetch('/api/orders', {
          method: 'POST',
          body,
          headers: body instanceof FormData || body instanceof URLSearchParams ? {} : TEXT,
          ...init,
        })
        .then(
          ({ status }) => status,
          (error) => (error.name === 'AuthError' ? error.code : error.name),
        ),
    /** Types into the control that has the focus, and submits its form. */
    enter(text) {
      document.activeElement.value = text;
      document.activeElement.form.requestSubmit();
    },
    escape: () =>
      document.activeElement.dispatchEvent(
        new KeyboardEvent('keydown', { key: 'Escape', bubbles: true, cancelable: true }),
      ),
    async beginDraft(how) {
      await desk.logIn('ada', how);
      await app.shows('order');
      find('textarea').value = DRAFT;
      find('textarea').focus();
    },
    /** Ends the session at the server, which an order finds out. Gives that order's `outcome`, still to come. */
    async loseSession(...order) {
      shop.revoke();
      const outcome = desk.order(...order);
      await until(desk.dialog);
      return { outcome };
    },
    async expectBackAtWork() {
      await until(() => !desk.dialog());
      await app.auth.core().host.navigation.settled();
      expect([app.auth.authenticated, desk.reason(), desk.draft()]).toEqual([true, null, DRAFT]);
      expect(location.hash).toBe('#/order/7');
      expect(find('textarea').getClientRects().length).withContext('the draft is in sight').toBe(1);
    },
  };
  return Object.assign(app, desk);
}

/** `version` has the functions `start` and `page`, for one Aurelia version. */
export function starterOf(version) {
  return async (shop, options, { at = '/#/order/7', markup = DIALOG, auth = true, Page, how, ...setup } = {}) => {
    const routes = [
      { path: '', name: 'home' },
      { path: 'login', name: 'login' },
      { path: 'order/:id', name: 'order', auth, ...version.page(PAGE, Page) },
    ];
    const app = atDesk(await version.start(options, { at, markup, routes, ...setup }), shop);
    await app.shows('login');
    await app.beginDraft(how);
    return app;
  };
}
