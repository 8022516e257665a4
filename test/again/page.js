// An app with a draft, the account page and the dialog, for tests in real tabs. The test sets `window.setup`.
import { AuthAccount } from '../../src/aurelia2/account-page.ts';
import { AuthDialog } from '../../src/aurelia2/dialog.ts';
import * as entry from '../../src/aurelia2/lean.ts';
import { account } from '../../src/features/account/index.ts';
import { signInAgain } from '../../src/features/again/index.ts';
import { idleLogout } from '../../src/features/idle/index.ts';
import { Passkeys, passkeys } from '../../src/features/passkeys/index.ts';
import { component, createApp } from '../aurelia2/boot.js';

export async function boot() {
  const { options, flows, hasPasskeys, hasLoginPage } = window.setup;
  const features = [
    ...['renewal', 'userProfile', 'cookieSession', 'popups', 'oauth'].map((name) => entry[name]()),
    ...[signInAgain(), idleLogout({ afterSeconds: 600 }), flows && account(flows), hasPasskeys && passkeys()],
  ].filter(Boolean);
  const routes = [
    { path: '', nav: false, component: component('<h1>home</h1>') },
    { path: 'login', nav: false, component: component('<h1>login</h1>') },
    {
      path: 'order',
      nav: false,
      data: { auth: true },
      component: component('<h1>order</h1><textarea aria-label="Draft"></textarea>'),
    },
    {
      path: 'account',
      nav: false,
      data: { auth: true },
      component: component('<h1>account</h1><auth-account></auth-account>'),
    },
  ];
  const loginPageUrl = hasLoginPage ? (returnTo) => `/start?next=${encodeURIComponent(returnTo)}` : null;
  const app = createApp(
    document.querySelector('main'),
    { logoutOnInvalidToken: true, loadUser: true, loginPageUrl, ...options, features },
    { routes, entry, register: [AuthDialog, AuthAccount], markup: '<auth-dialog></auth-dialog>' },
  );
  window.services = { Passkeys };
  await app.start();
  window.app = { ...app, started: true };
}
