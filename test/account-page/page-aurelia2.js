import { AuthAccount } from '../../src/aurelia2/account-page.ts';
import * as entry from '../../src/aurelia2/lean.ts';
import { component, createApp } from '../aurelia2/boot.js';
import { AccountPage, MARKUP, optionsFor } from './page.js';

export async function boot() {
  const routes = [{ path: '', nav: false, component: component(MARKUP, AccountPage) }];
  const app = createApp(document.querySelector('main'), optionsFor(entry), { routes, entry, register: [AuthAccount] });
  await app.start();
  window.app = { auth: app.auth, started: true };
}
