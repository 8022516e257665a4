// Boots a real Aurelia 1 app from a plain bundle, where there is no module loader.
import 'aurelia-polyfills';
import * as events from 'aurelia-event-aggregator';
import { Aurelia, Container, inlineView, Loader, Origin } from 'aurelia-framework';
import * as history from 'aurelia-history-browser';
import { initialize } from 'aurelia-pal-browser';
import * as binding from 'aurelia-templating-binding';
import * as resources from 'aurelia-templating-resources';
import * as routing from 'aurelia-templating-router';

initialize();

const modules = new Map();

/** Gives a component a module ID, which is how routes name one. */
export function moduleOf(component) {
  const id = `module-${modules.size}`;
  modules.set(id, { component });
  Origin.set(modules.get(id), new Origin(id));
  Origin.set(component, new Origin(id, 'component'));
  return id;
}

class BundleLoader extends Loader {
  loadModule(id) {
    return Promise.resolve(modules.get(id));
  }
  addPlugin() {}
  normalize(name) {
    return Promise.resolve(name);
  }
  loadAllModules() {
    return Promise.resolve([]);
  }
}

/** An Aurelia with the standard plugins, not yet started. */
export function createAurelia(container = new Container()) {
  const aurelia = new Aurelia(new BundleLoader(), container);
  for (const plugin of [binding, resources, history, routing, events]) aurelia.use.plugin(plugin.configure);
  return aurelia;
}

/** Gives a class its view. */
export function withView(markup, viewModel = class {}) {
  inlineView(`<template>${markup}</template>`)(viewModel);
  return viewModel;
}

/** A page that shows its route's name in an h1. `onLeave` says whether it may be left. */
export function page(onLeave = () => true) {
  const Page = withView(
    '<h1>${name}</h1>',
    class {
      determineActivationStrategy() {
        return 'replace';
      }
      canDeactivate() {
        return onLeave();
      }
      activate(_params, route) {
        this.name = route.name;
      }
    },
  );
  return moduleOf(Page);
}

/** A route's component with a child router. */
export function parentOf(routes) {
  const Parent = withView(
    '<router-view></router-view>',
    class {
      configureRouter(config) {
        config.map(routes.map((route) => ({ moduleId: page(), ...route })));
      }
    },
  );
  return moduleOf(Parent);
}

export const standardRoutes = () => [
  { route: ['', 'home'], name: 'home', nav: true, title: 'Home' },
  { route: 'login', name: 'login', nav: true, title: 'Login', auth: false },
  { route: 'about', name: 'about' },
  { route: 'orders/:id?', name: 'orders', href: '#/orders', nav: true, title: 'Orders', auth: true },
  { route: 'admin', name: 'admin', nav: true, title: 'Admin', settings: { auth: { roles: ['admin'] } } },
  { route: 'forbidden', name: 'forbidden' },
  { route: 'callback', name: 'callback' },
];

/** A root component with a filtered nav bar and a router. `root` turns pushState on. */
export function shell({ routes = standardRoutes(), steps, root, markup = '' }) {
  const nav = '<nav><a repeat.for="item of router.navigation | authFilter">${item.title}</a></nav>';
  return withView(
    `${nav}${markup}<router-view></router-view>`,
    class {
      configureRouter(config, router) {
        this.router = router;
        if (root) Object.assign(config.options, { pushState: true, root });
        for (const step of steps) config.addAuthorizeStep(step);
        config.map(routes.map((route) => ({ moduleId: page(), ...route })));
      }
    },
  );
}
