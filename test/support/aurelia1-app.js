// Starts a real Aurelia 1 app with the plugin inside Karma's page. Each app is stopped after its spec.
import { createAurelia, shell } from './aurelia1-boot.js';
import { EventAggregator } from 'aurelia-event-aggregator';
import { HttpClient } from 'aurelia-fetch-client';
import { LogManager } from 'aurelia-framework';
import { Router } from 'aurelia-router';
import * as mainEntry from '../../src/index.ts';
import { EVENTS } from './events.js';
import { sleep, until } from './waiting.js';

const karmaAddress = location.href;
const running = new Set();

/** The plugin's log lines in this spec, as [level, ...arguments]. */
export const logged = [];
LogManager.setLevel(LogManager.logLevel.warn);
LogManager.addAppender(
  Object.fromEntries(
    ['warn', 'error'].map((level) => [
      level,
      ({ id }, ...rest) => id === 'aurelia-signin' && logged.push([level, ...rest]),
    ]),
  ),
);

afterEach(async () => {
  for (const app of running) app.stop();
  // A fake clock's last tick times out what was under way. That is logged a turn later, and is not the next spec's.
  await sleep(0);
  logged.length = 0;
  history.replaceState(null, '', karmaAddress);
  localStorage.clear();
  sessionStorage.clear();
});

/**
 * Starts the plugin with no root component. Several at once behave as tabs do, except for the storage event.
 * `prepare(aurelia)` runs before Aurelia starts; `client(config)` sets up the shared HttpClient; `entry` is the module to use.
 */
export async function startPlugin(options = {}, { prepare, client, container, entry = mainEntry } = {}) {
  const { AuthService, BaseConfig, configure, FetchConfig } = entry;
  const aurelia = createAurelia(container);
  aurelia.use.plugin(configure, options);
  await prepare?.(aurelia);
  await aurelia.start();
  const get = (key) => aurelia.container.get(key);
  const host = document.body.appendChild(document.createElement('div'));
  const events = [];
  for (const name of EVENTS) get(EventAggregator).subscribe(name, (payload) => events.push([name, payload]));
  if (client) get(HttpClient).configure(client);
  get(FetchConfig).configure();

  const app = {
    aurelia,
    host,
    get,
    events,
    auth: get(AuthService),
    http: get(HttpClient),
    router: get(Router),
    config: get(BaseConfig),
    /** The payloads of one event so far. */
    published: (name) => events.filter(([event]) => event === name).map(([, payload]) => payload),
    page: () => host.querySelector('h1')?.textContent,
    nav: () => [...host.querySelectorAll('nav a')].map((link) => link.textContent),
    shows: (name) => until(() => app.page() === name && !app.router.isNavigating),
    stop() {
      running.delete(app);
      app.auth.core?.().stop();
      if (app.router.isActive) app.router.deactivate();
      aurelia.root?.unbind();
      host.remove();
    },
  };
  running.add(app);
  return app;
}

/** Starts a whole app, at the address `at`. See `shell` for `routes`, `steps`, `root` and `markup`. */
export async function startApp(
  options = {},
  { at = '#/', entry = mainEntry, steps = [entry.AuthorizeStep], ...setup } = {},
) {
  history.replaceState(null, '', at);
  const app = await startPlugin(options, { ...setup, entry });
  await app.aurelia.setRoot(shell({ steps, ...setup }), app.host);
  return app;
}
