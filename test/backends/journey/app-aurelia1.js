import { createAurelia, moduleOf, shell, withView } from '../../support/aurelia1-boot.js';
import { EventAggregator } from 'aurelia-event-aggregator';
import { HttpClient } from 'aurelia-fetch-client';
import { AuthAccount } from '../../../src/account-page.ts';
import { AuthDialog } from '../../../src/dialog.ts';
import { AuthForm } from '../../../src/form.ts';
import * as entry from '../../../src/lean.ts';
import { configFor, expose, namedPages, PAGES, ruleOf } from './app.js';

export async function boot() {
  const { options, setUpClient } = configFor(entry);
  const aurelia = createAurelia();
  aurelia.use.plugin(entry.configure, options).globalResources([AuthForm, AuthAccount, AuthDialog]);
  await aurelia.start();
  const get = (key) => aurelia.container.get(key);
  const subscribe = (name, listener) => get(EventAggregator).subscribe(name, listener);
  expose({ auth: get(entry.AuthService), http: get(HttpClient), get, subscribe });
  setUpClient?.(get(HttpClient));
  get(entry.FetchConfig).configure();
  const routes = [
    ...namedPages().map(({ path, name, auth }) => ({ route: path, name, settings: { auth } })),
    ...Object.entries(PAGES).map(([route, markup]) => ({
      route,
      moduleId: moduleOf(withView(markup)),
      settings: { auth: ruleOf(route) },
    })),
  ];
  await aurelia.setRoot(shell({ routes, steps: [entry.AuthorizeStep], root: '/' }), document.querySelector('main'));
  window.app.started = true;
}
