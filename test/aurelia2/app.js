// Starts a real Aurelia 2 app inside Karma's page. Each app is stopped after its spec.
import { IEventAggregator } from '@aurelia/kernel';
import { IAuthConfig, INextUrl } from '../../src/aurelia2/index.ts';
import { sleep, until } from '../support/waiting.js';
import { createApp } from './boot.js';

const karmaAddress = location.href;
const running = new Set();
const base = document.createElement('base');

afterEach(async () => {
  for (const app of running) await app.stop();
  base.remove();
  history.replaceState(null, '', karmaAddress);
  localStorage.clear();
  sessionStorage.clear();
});

/** Starts an app at the address `at`. `prepare(app)` runs before it starts. See `createApp` for the rest. */
export async function startApp(options = {}, { at = '/#/', prepare, ...setup } = {}) {
  history.replaceState(null, '', at);
  base.href = setup.root ?? '/';
  document.head.append(base);
  const host = document.body.appendChild(document.createElement('div'));
  const app = Object.assign(createApp(host, options, setup), {
    config: () => app.get(IAuthConfig),
    nextUrl: () => app.get(INextUrl),
    subscribe: (name, listener) => app.get(IEventAggregator).subscribe(name, listener),
    go: (route) => app.router.load(route.slice(1)),
    page: () => host.querySelector('h1')?.textContent,
    nav: () => [...host.querySelectorAll('nav a')].map((link) => link.textContent),
    shows: (name) => until(() => app.page() === name && !app.router.isNavigating),
    async stop() {
      running.delete(app);
      await sleep(0);
      if (setup.routes) await until(() => !app.router.isNavigating);
      await app.aurelia.stop(true);
      host.remove();
    },
  });
  running.add(app);
  await prepare?.(app);
  await app.start();
  return app;
}
