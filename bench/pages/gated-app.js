// An app with one page for admins, whose role is in the profile alone. It starts when the benchmark says so.
import { createAurelia, moduleOf, page, withView } from '../../test/support/aurelia1-boot.js';

export const options = { baseUrl: '/', loginUrl: '/auth/login', profileUrl: '/auth/me', loginRedirect: '#/' };

/** `gate(auth)` gives the route's rule, and the steps that the router needs for it. */
export function gatedApp({ AuthService, FetchConfig }, configure, settings, gate) {
  window.start = async () => {
    const began = performance.now();
    const aurelia = createAurelia();
    aurelia.use.plugin(configure, (config) => config.configure(settings));
    await aurelia.start();
    window.auth = aurelia.container.get(AuthService);
    aurelia.container.get(FetchConfig).configure();
    const { rule, steps } = gate(window.auth);
    const Root = class {
      configureRouter(config) {
        for (const step of steps) config.addAuthorizeStep(step);
        config.map([
          { route: ['', 'login'], name: 'home', moduleId: page() },
          { route: 'admin', name: 'admin', moduleId: moduleOf(withView('<h1>For admins</h1>')), auth: rule },
        ]);
      }
    };
    await aurelia.setRoot(withView('<router-view></router-view>', Root), document.querySelector('main'));
    return { ms: performance.now() - began, heading: document.querySelector('h1')?.textContent };
  };
}
