import { createAurelia, moduleOf, shell, withView } from '../support/aurelia1-boot.js';
import { AuthAccount } from '../../src/account-page.ts';
import { AuthDialog } from '../../src/dialog.ts';
import { AuthForm } from '../../src/form.ts';
import { AuthorizeStep, AuthService, configure } from '../../src/index.ts';
import { markup, optionsFor, View } from './page.js';

export async function boot() {
  const { form, account, dialog } = markup();
  const aurelia = createAurelia();
  aurelia.use.plugin(configure, optionsFor()).globalResources([AuthForm, AuthDialog, AuthAccount]);
  await aurelia.start();
  const routes = [
    { route: 'login', moduleId: moduleOf(withView(form, class extends View {})) },
    { route: '', auth: true, moduleId: moduleOf(withView(account, class extends View {})) },
  ];
  const Root = shell({ routes, steps: [AuthorizeStep], markup: dialog });
  Object.assign(Root.prototype, new View());
  await aurelia.setRoot(Root, document.querySelector('main'));
  window.app = { auth: aurelia.container.get(AuthService), started: true };
}
