import { logged, startApp } from '../support/aurelia1-app.js';
import { EventAggregator } from 'aurelia-event-aggregator';
import { NextUrl } from '../../src/index.ts';
import { page, parentOf } from '../support/aurelia1-boot.js';
import { describeAdapter } from './behaviour.js';

function toRoutes(routes) {
  return routes.map(({ path, name, children, ...rest }) => ({
    route: path,
    name,
    title: name,
    moduleId: children ? parentOf(toRoutes(children)) : page(),
    ...rest,
  }));
}

describeAdapter('Aurelia 1', async (options, { routes, ...setup }) => {
  const app = await startApp(options, { ...setup, routes: toRoutes(routes) });
  app.aurelia.root.viewModel.auth = app.auth;
  return {
    ...app,
    logged,
    config: () => app.config,
    nextUrl: () => app.get(NextUrl),
    subscribe: (name, listener) => app.get(EventAggregator).subscribe(name, listener),
    go: (route) => app.router.navigate(route),
  };
});
