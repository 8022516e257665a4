// Builds a real Aurelia 2 app with the plugin, from plain classes.
import { IHttpClient } from '@aurelia/fetch-client';
import { IEventAggregator, LoggerConfiguration, LogLevel, resolve } from '@aurelia/kernel';
import { IRouteContext, IRouter, RouterConfiguration } from '@aurelia/router';
import { Aurelia, CustomElement, StandardConfiguration } from '@aurelia/runtime-html';
import { AuthConfiguration, IAuthService } from '../../src/aurelia2/index.ts';
import { EVENTS } from '../support/events.js';

let serial = 0;

export function component(template, Type = class {}) {
  serial += 1;
  return CustomElement.define({ name: `part-${serial}`, template }, Type);
}

/** Turns the suite's routes, `{ path, name, auth, nav, children }`, into this router's. One with no name is this router's already. */
export function toRoutes(routes) {
  return routes.map(({ path, name, auth, nav = false, children, onLeave, ...rest }) =>
    !name
      ? { path, ...rest }
      : {
          path,
          title: name,
          nav,
          data: { auth },
          component: children
            ? component(
                '<au-viewport></au-viewport>',
                class {
                  static routes = toRoutes(children);
                },
              )
            : component(
                `<h1>${name}</h1>`,
                onLeave &&
                  class {
                    canUnload() {
                      return onLeave();
                    }
                  },
              ),
          ...rest,
        },
  );
}

/** An app that is ready to start. `root` turns pushState on; with no `routes` the app has no router. */
export function createApp(host, options, { routes, root, markup = '', register = [], entry = { AuthConfiguration } }) {
  const logged = [];
  class Sink {
    handleEvent({ scope, severity, message }) {
      if (scope.includes('aurelia-signin')) logged.push([severity === LogLevel.warn ? 'warn' : 'error', message]);
    }
  }
  const aurelia = new Aurelia().register(
    StandardConfiguration,
    entry.AuthConfiguration.customize(options),
    ...register,
  );
  aurelia.register(LoggerConfiguration.create({ level: LogLevel.warn, sinks: [Sink] }));
  if (routes) aurelia.register(RouterConfiguration.customize({ useUrlFragmentHash: !root }));

  const get = (key) => aurelia.container.get(key);
  const events = [];
  for (const name of EVENTS) get(IEventAggregator).subscribe(name, (payload) => events.push([name, payload]));
  const nav = '<nav><a repeat.for="item of navigation.routes | authFilter">${item.title}</a></nav>';
  const Root = component(
    routes ? `${nav}${markup}<au-viewport></au-viewport>` : markup,
    class {
      static routes = routes && toRoutes(routes);
      auth = resolve(IAuthService);
      binding() {
        if (routes) this.navigation = get(IRouteContext).routeConfigContext.navigationModel;
      }
    },
  );
  return {
    aurelia,
    host,
    get,
    logged,
    get auth() {
      return get(IAuthService);
    },
    get http() {
      return get(IHttpClient);
    },
    get router() {
      return get(IRouter);
    },
    published: (name) => events.filter(([event]) => event === name).map(([, payload]) => payload),
    start: () => aurelia.app({ host, component: Root }).start(),
  };
}
