// The same small app on both Aurelia versions, for the specs of the account and passkey features.
import { logged, startApp as startAurelia1 } from '../support/aurelia1-app.js';
import { startApp as startAurelia2 } from '../aurelia2/app.js';
import { page } from '../support/aurelia1-boot.js';

const routes = [
  { path: '', name: 'home' },
  { path: 'login', name: 'login', auth: false },
  { path: 'about', name: 'about' },
  { path: 'orders', name: 'orders', auth: true },
];

/** Each takes the plugin's options and `{ at, markup }`. `app.shell()` is the root's view model. */
export const STARTERS = {
  async 'Aurelia 1'(options, setup) {
    const pages = routes.map(({ path, ...rest }) => ({ route: path, moduleId: page(), ...rest }));
    const app = await startAurelia1(options, { routes: pages, ...setup });
    return { ...app, logged, shell: () => app.aurelia.root.viewModel };
  },
  async 'Aurelia 2'(options, setup) {
    const app = await startAurelia2(options, { routes, ...setup });
    return Object.assign(app, { shell: () => app.aurelia.root.controller.viewModel });
  },
};

export const ALL_FLOWS = { twoFactor: true, emailLogin: true, passwordReset: true, emailVerification: true };

/** Everything that the page has stored or the plugin has logged, as one text. */
export function traces(app) {
  return JSON.stringify([{ ...localStorage }, { ...sessionStorage }, document.cookie, app.logged]);
}
