// What the journey's two apps have in common. The test defines `window.loadConfig`, and sets `window.setup`.
import * as backends from '../../../src/backends/index.ts';
import * as account from '../../../src/features/account/index.ts';
import * as again from '../../../src/features/again/index.ts';
import * as passkeys from '../../../src/features/passkeys/index.ts';
import { EVENTS } from '../../support/events.js';

/** The markup of each page that has an element. */
export const PAGES = {
  login: window.setup.loginMarkup ?? '<auth-form signup></auth-form>',
  reset: '<auth-form view="reset"></auth-form>',
  verify: '<auth-form view="verify"></auth-form>',
  account: '<auth-account></auth-account><auth-dialog></auth-dialog>',
};

export const ruleOf = (path) => (path === 'account' ? true : undefined);

/** The pages that show their name. */
export const namedPages = () => [
  { path: '', name: 'home' },
  { path: 'orders', name: 'orders', auth: true },
  { path: 'admin', name: 'admin', auth: { roles: [sessionStorage.getItem('journey.role') ?? 'admin'] } },
  { path: 'forbidden', name: 'forbidden' },
];

document.head.append(Object.assign(document.createElement('base'), { href: '/' }));

const { now } = Date;
Date.now = () => now() + Number(sessionStorage.getItem('journey.sleptMs'));

/** The backend's module, as an app on `entry` would load it. */
export function configFor(entry) {
  const modules = { backends, account, again, passkeys };
  const { backend, options, setUpClient } = window.loadConfig((name) => modules[name.split('/').pop()] ?? entry);
  return { setUpClient, options: { backend, forbiddenRoute: '/forbidden', ...options, ...window.setup.options } };
}

/** Lets the test reach the app, which may then start. */
export function expose({ auth, http, get, subscribe }) {
  const events = [];
  for (const name of EVENTS) {
    subscribe(name, (payload) => events.push([name, name === 'auth:error' ? payload.message : payload]));
  }
  window.services = { ...account, ...passkeys };
  window.app = { auth, http, get, events };
}
