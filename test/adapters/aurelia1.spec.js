import { logged, startApp } from '../support/aurelia1-app.js';
import { EventAggregator } from 'aurelia-event-aggregator';
import { NextUrl } from '../../src/index.ts';
import * as lean from '../../src/lean.ts';
import { page, parentOf } from '../support/aurelia1-boot.js';
import { describeAdapter } from './behaviour.js';
import { describeIdle } from './idle.js';
import { describeInterceptorChain } from './interceptor-chain.js';
import { describeLean } from './lean.js';
import { describePageState } from './page-state.js';
import { describeRules } from './rules.js';
import { describeUser } from './user.js';
import { describeWhoseSession } from './whose-session.js';

function toRoutes(routes) {
  return routes.map(({ path, name, children, onLeave, ...rest }) => ({
    route: path,
    name,
    title: name,
    moduleId: children ? parentOf(toRoutes(children)) : page(onLeave),
    ...rest,
  }));
}

async function start(options, { routes, ...setup }) {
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
}

describeAdapter('Aurelia 1', start);
describeInterceptorChain('Aurelia 1', start);
describePageState('Aurelia 1', start);
describeIdle('Aurelia 1', lean, start);
describeLean('Aurelia 1', lean, start);
describeRules('Aurelia 1', start);
describeUser('Aurelia 1', lean, start);
describeWhoseSession('Aurelia 1', start);
