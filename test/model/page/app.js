// What the app is on both Aurelia versions: its options, its pages, and what a sequence can do and see in it.
import { Account, account } from 'aurelia-signin/account';
import { SignInAgain, signInAgain } from 'aurelia-signin/again';
import { idleLogout } from 'aurelia-signin/idle';
import { oidc } from 'aurelia-signin/oidc';

const { setup } = window;
const FEATURES = { account, idleLogout, signInAgain };

export const ROUTES = [
  { name: 'home', paths: ['', 'home'] },
  { name: 'about', paths: ['about'] },
  { name: 'login', paths: ['login'] },
  { name: 'orders', paths: ['orders'], auth: true },
];

export const HAS_DIALOG = 'signInAgain' in setup.options.features;
export const SHELL = `<header>Shop</header>${HAS_DIALOG ? '<auth-dialog></auth-dialog>' : ''}`;
export const markupOf = ({ name }) => `<h1 data-visit="\${visit}">${name}</h1>`;

let visits = 0;
/** Tells a page that was loaded afresh from one that has stayed. */
export const nextVisit = () => `${setup.id}.${(visits += 1)}`;

/** What a page answers when the router asks whether it may be left. */
export function mayLeave({ auth }) {
  if (!auth || !setup.clings) return true;
  return setup.clings === 'refuses' ? false : new Promise(() => {});
}

/** `builtIn` are the features that a lean entry must be given. */
export function pluginOptions(builtIn) {
  const { features, openId, ...options } = setup.options;
  return {
    ...options,
    ...(openId && { providers: { corp: oidc(openId) } }),
    ...(setup.hasLoginPage && { loginPageUrl: (to) => `/login-page?${new URLSearchParams({ to })}` }),
    features: [...builtIn, ...Object.entries(features).map(([name, settings]) => FEATURES[name](settings))],
  };
}

const inSight = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());

function coversPage(dialog) {
  const { width, height } = dialog.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  return width >= clientWidth && height >= clientHeight && getComputedStyle(dialog).backgroundColor.startsWith('rgb(');
}

export function expose({ auth, http, get, go }) {
  let failures = 0;
  auth.on('auth:error', () => (failures += 1));
  auth.on('auth:step-up', ({ params }) => (window.app.demanded = params));

  // A page that leaves cannot say so afterwards.
  navigation.addEventListener('navigate', ({ destination }) => {
    if (destination.url.includes('prompt=none')) sessionStorage.signOnAfterMs = Date.now() - setup.now;
  });

  window.app = {
    auth,
    go,
    account: get(Account),
    /** Sends a request of the app's own, by either client. */
    send(path, client) {
      const sender = client === 'auth' ? auth : http;
      sender.fetch(path, { method: 'POST', body: '{}' }).catch(() => {});
    },
    look: () => ({
      hasStarted: inSight('header').length > 0,
      pages: inSight('h1[data-visit]').map(({ textContent, dataset }) => ({ name: textContent, visit: dataset.visit })),
      isCovered: inSight('dialog:modal').some(coversPage),
      prompt: HAS_DIALOG ? get(SignInAgain).pending?.reason : undefined,
      route: location.hash.replace(/^#?\/?/, '') || 'home',
      credential: auth.authenticated ? (auth.getAccessToken() ?? auth.claims?.ticket) : undefined,
      profile: auth.user?.ticket,
      isAskedForCode: Boolean(window.app.account.challenge),
      signOnAfterMs: Number(sessionStorage.signOnAfterMs ?? 0),
      failures,
    }),
  };
}

/** A request as a root component sends it, before anybody knows who is signed in. */
export const askAtStart = () => window.app.send('/api/start');
