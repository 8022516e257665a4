import { IHttpClient } from '@aurelia/fetch-client';
import { IRouter, RouterConfiguration } from '@aurelia/router';
import { Aurelia, CustomElement, StandardConfiguration } from '@aurelia/runtime-html';
import { AuthDialog } from 'aurelia-signin/aurelia2/dialog';
import { askAtStart, expose, HAS_DIALOG, markupOf, mayLeave, nextVisit, pluginOptions, ROUTES, SHELL } from './app.js';

function routeOf(route) {
  class Page {
    visit = nextVisit();
    canUnload() {
      return mayLeave(route);
    }
  }
  const component = CustomElement.define({ name: `${route.name}-page`, template: markupOf(route) }, Page);
  return { path: route.paths, component, data: { auth: route.auth } };
}

export async function boot({ AuthConfiguration, IAuthService }, builtIn) {
  const aurelia = new Aurelia().register(
    StandardConfiguration,
    AuthConfiguration.customize(pluginOptions(builtIn)),
    RouterConfiguration.customize({ useUrlFragmentHash: true }),
  );
  if (HAS_DIALOG) aurelia.register(AuthDialog);
  const get = (key) => aurelia.container.get(key);

  class Root {
    static routes = ROUTES.map(routeOf);
    binding() {
      expose({ auth: get(IAuthService), http: get(IHttpClient), get, go: (route) => get(IRouter).load(route) });
      askAtStart();
    }
  }
  const component = CustomElement.define({ name: 'app-root', template: `${SHELL}<au-viewport></au-viewport>` }, Root);
  await aurelia.app({ host: document.querySelector('main'), component }).start();
}
