import { createAurelia, moduleOf, shell, withView } from '../support/aurelia1-boot.js';
import { AuthAccount } from '../../src/account-page.ts';
import * as entry from '../../src/index.ts';
import { AccountPage, MARKUP, optionsFor } from './page.js';

export async function boot() {
  const aurelia = createAurelia();
  aurelia.use.plugin(entry.configure, optionsFor(entry)).globalResources([AuthAccount]);
  await aurelia.start();
  const routes = [{ route: '', moduleId: moduleOf(withView(MARKUP, AccountPage)) }];
  await aurelia.setRoot(shell({ routes, steps: [entry.AuthorizeStep] }), document.querySelector('main'));
  window.app = { auth: aurelia.container.get(entry.AuthService), started: true };
}
