import { createAurelia, moduleOf, withView } from '../../support/aurelia1-boot.js';
import { HttpClient } from 'aurelia-fetch-client';
import { Router } from 'aurelia-router';
import { AuthDialog } from 'aurelia-signin/dialog';
import { askAtStart, expose, HAS_DIALOG, markupOf, mayLeave, nextVisit, pluginOptions, ROUTES, SHELL } from './app.js';

function routeOf(route) {
  class Page {
    visit = nextVisit();
    canDeactivate = () => mayLeave(route);
  }
  return {
    route: route.paths,
    name: route.name,
    auth: route.auth,
    moduleId: moduleOf(withView(markupOf(route), Page)),
  };
}

export async function boot({ AuthorizeStep, AuthService, configure, FetchConfig }, builtIn) {
  const aurelia = createAurelia();
  const get = (key) => aurelia.container.get(key);
  aurelia.use.plugin(configure, pluginOptions(builtIn));
  if (HAS_DIALOG) aurelia.use.globalResources([AuthDialog]);
  await aurelia.start();
  get(FetchConfig).configure();
  expose({ auth: get(AuthService), http: get(HttpClient), get, go: (route) => get(Router).navigate(route) });

  class Root {
    created() {
      askAtStart();
    }
    configureRouter(config) {
      config.addAuthorizeStep(AuthorizeStep);
      config.map(ROUTES.map(routeOf));
    }
  }
  await aurelia.setRoot(withView(`${SHELL}<router-view></router-view>`, Root), document.querySelector('main'));
}
