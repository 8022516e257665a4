import { AuthAccount } from '../../src/aurelia2/account-page.ts';
import { AuthDialog } from '../../src/aurelia2/dialog.ts';
import { AuthForm } from '../../src/aurelia2/form.ts';
import { CustomElement } from '@aurelia/runtime-html';
import { component, createApp } from '../aurelia2/boot.js';
import { markup, optionsFor, View } from './page.js';

export async function boot(...more) {
  const { form, account, dialog } = markup();
  const view = (template) => component(template, class extends View {});
  const routes = [
    { path: 'login', nav: false, component: view(form) },
    { path: '', nav: false, data: { auth: true }, component: view(account) },
  ];
  const Dialog = CustomElement.define({ name: 'app-dialog', template: dialog }, class extends View {});
  const app = createApp(document.querySelector('main'), optionsFor(), {
    routes,
    markup: '<app-dialog></app-dialog>',
    register: [AuthForm, AuthDialog, AuthAccount, Dialog, ...more],
  });
  await app.start();
  window.app = { auth: app.auth, get: app.get, started: true };
}
