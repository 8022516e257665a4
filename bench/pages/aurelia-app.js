// The Aurelia 1 app that all three plugins run in.
import { createAurelia, page, withView } from '../../test/support/aurelia1-boot.js';
import { HttpClient } from 'aurelia-fetch-client';

/** The options that the three have in common. `callback` is the page at the redirect URI. */
export function commonOptions(callback) {
  const demo = {
    name: 'demo',
    url: '/auth/demo',
    clientId: 'bench',
    authorizationEndpoint: `${window.setup.provider}/authorize`,
    redirectUri: location.origin + callback,
    requiredUrlParams: ['state'],
    state: () => crypto.randomUUID(),
  };
  return { baseUrl: '/', loginUrl: '/auth/login', loginRedirect: '', logoutRedirect: '', providers: { demo } };
}

/** The peers name their value converters as modules, which a plain bundle cannot load. No benchmark uses them. */
export const withoutResources =
  (configure) =>
  ({ container }, setup) =>
    configure({ container, globalResources() {} }, setup);

export async function startPlugin({ AuthService, FetchConfig }, configure, options) {
  const aurelia = createAurelia();
  aurelia.use.plugin(configure, (config) => config.configure(options));
  await aurelia.start();
  const [auth, http, fetchConfig] = [AuthService, HttpClient, FetchConfig].map((key) => aurelia.container.get(key));
  fetchConfig.configure();
  await aurelia.setRoot(
    withView(
      '${auth.authenticated}<router-view></router-view>',
      class {
        auth = auth;
        configureRouter(config) {
          config.map([{ route: '', name: 'home', moduleId: page() }]);
        }
      },
    ),
    document.querySelector('main'),
  );
  return {
    auth,
    http,
    isAuthenticated: () => auth.isAuthenticated(),
    login: () => auth.login('demo@example.com', 'demo'),
    popup: () => auth.authenticate('demo'),
    logout: () => auth.logout(),
  };
}
