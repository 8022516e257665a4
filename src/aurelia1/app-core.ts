import { EventAggregator } from 'aurelia-event-aggregator';
import { HttpClient } from 'aurelia-fetch-client';
import { type Container, LogManager, signalBindings } from 'aurelia-framework';
import { type Core, createCore } from '../core/core.js';
import { BaseConfig, LOGGER_ID } from './base-config.js';
import { routerNavigation } from './router-navigation.js';

/** The binding signal that follows every change of the session. */
export const SESSION_SIGNAL = 'aurelia-signin:session';

const cores = new WeakMap<Container, Core>();

/** The one core of the app that a container belongs to. Other services are looked up at use, so the app can replace them. */
export function coreOf({ root }: Container): Core {
  let core = cores.get(root);
  if (!core) {
    core = createCore(root.get(BaseConfig), {
      client: () => root.get(HttpClient),
      publish: (event, payload) => root.get(EventAggregator).publish(event, payload),
      log: LogManager.getLogger(LOGGER_ID),
      navigation: routerNavigation(root),
    });
    // Later than the watchers, so that every service shows the new state by then.
    core.session.watch(() => queueMicrotask(() => signalBindings(SESSION_SIGNAL)));
    cores.set(root, core);
  }
  return core;
}
