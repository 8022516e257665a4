import { IEventAggregator } from '@aurelia/kernel';
import { AuthAccount } from '../../../src/aurelia2/account-page.ts';
import { AuthDialog } from '../../../src/aurelia2/dialog.ts';
import { AuthForm } from '../../../src/aurelia2/form.ts';
import * as entry from '../../../src/aurelia2/lean.ts';
import { component, createApp } from '../../aurelia2/boot.js';
import { configFor, expose, namedPages, PAGES, ruleOf } from './app.js';

export async function boot() {
  const { options, setUpClient } = configFor(entry);
  const pages = Object.entries(PAGES).map(([path, markup]) => ({
    path,
    nav: false,
    data: { auth: ruleOf(path) },
    component: component(markup),
  }));
  const settings = {
    routes: [...namedPages(), ...pages],
    root: '/',
    entry,
    register: [AuthForm, AuthAccount, AuthDialog],
  };
  const { auth, http, get, start } = createApp(document.querySelector('main'), options, settings);
  expose({ auth, http, get, subscribe: (name, listener) => get(IEventAggregator).subscribe(name, listener) });
  setUpClient?.(http);
  await start();
  window.app.started = true;
}
