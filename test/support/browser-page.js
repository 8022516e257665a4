// The app that browser-app.js serves. The test sets `window.setup`, and drives the app through `window.app`.
import { createAurelia, shell } from './aurelia1-boot.js';
import { EventAggregator } from 'aurelia-event-aggregator';
import { HttpClient } from 'aurelia-fetch-client';
import { Router } from 'aurelia-router';
import * as plugin from '../../src/index.ts';
import { EVENTS } from './events.js';

/** `adapt(options)` turns the test's JSON into the plugin's options, for those that hold functions or provider objects. */
export async function boot(adapt = (options) => options) {
  const { options, root, clientBaseUrl } = window.setup;
  const aurelia = createAurelia();
  aurelia.use.plugin(plugin.configure, adapt(options));
  await aurelia.start();

  const get = (key) => aurelia.container.get(key);
  const events = [];
  for (const name of EVENTS) {
    get(EventAggregator).subscribe(name, (payload) =>
      events.push([name, name === 'auth:error' ? { ...payload } : payload]),
    );
  }
  if (clientBaseUrl) get(HttpClient).configure((config) => config.withBaseUrl(clientBaseUrl));
  get(plugin.FetchConfig).configure();
  window.app = {
    plugin,
    get,
    events,
    auth: get(plugin.AuthService),
    http: get(HttpClient),
    router: get(Router),
    config: get(plugin.BaseConfig),
  };
  await aurelia.setRoot(shell({ steps: [plugin.AuthorizeStep], root }), document.querySelector('main'));
  window.app.started = true;
}
