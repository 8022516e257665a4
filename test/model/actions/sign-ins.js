// The ways in which a user signs in and out.
import { settle } from '../browser/rest.js';
import { isOpenId, usesCookie } from '../features.js';
import { appTabs, beginSignIn, USERS } from '../world.js';
import { call, EITHER, isInApp, isSignedIn, noteLogout, SELDOM } from './parts.js';

const isAtProvider = (_, { isOpen, view }) => isOpen && (view.place === 'provider' || view.hasPopup);
const hasProvider = ({ mix }) => mix.social || isOpenId(mix);

/** Signs in on the provider's or the server's page that the tab or its popup shows. */
function answerProvider(_, tab, { user }) {
  if (tab.attempt) tab.attempt.user = user;
  return tab.window.run(
    (id, user) => {
      const page = window.probe.openPopup() ?? window;
      const { pathname, search } = page.location;
      const asked = Object.fromEntries(new URLSearchParams(search));
      page.waitsForUser = false;
      const answer = asked.redirect_uri ? { code: id, state: asked.state } : { ...asked, attempt: id, user };
      page.location.replace(`${asked.redirect_uri ?? pathname}?${new URLSearchParams(answer)}`);
    },
    tab.attempt?.id,
    user,
  );
}

/** `leave` takes the user to a page outside the app, where they sign in, unless the step `lingers`. */
export async function signInElsewhere(world, tab, { user, lingers }, leave) {
  tab.leftRoute = tab.view.route;
  await leave();
  await settle(world);
  if (!lingers && isAtProvider(world, tab)) await answerProvider(world, tab, { user });
}

function visitProvider(world, tab, choices, facts, options) {
  tab.attempt = beginSignIn(world, { tab, user: choices.user, ...facts });
  const name = isOpenId(world.mix) ? 'corp' : 'social';
  return signInElsewhere(world, tab, choices, () => call(tab, 'auth.authenticate', name, choices.stays, null, options));
}

export const SIGN_INS = {
  login: {
    weight: (world) => (appTabs(world).some(({ session }) => session) ? 7 : 24),
    inTab: (world, tab) => isInApp(world, tab) && !isOpenId(world.mix),
    choices: { user: USERS, forget: SELDOM, stays: SELDOM },
    calls: ['signIn', 'profile'],
    run(world, tab, { user, forget, stays }) {
      const { id, remember } = beginSignIn(world, { tab, user, remember: !forget });
      return call(tab, 'auth.login', { user, attempt: id }, { remember, redirect: stays });
    },
  },
  code: {
    weight: 30,
    inTab: (world, tab) => isInApp(world, tab) && tab.view.isAskedForCode,
    calls: ['signIn', 'profile'],
    run: (_, tab) => call(tab, 'account.verifyCode', '123456'),
  },
  provider: {
    weight: (world) => (isOpenId(world.mix) && !appTabs(world).some(({ session }) => session) ? 24 : 7),
    inTab: (world, tab) => hasProvider(world) && isInApp(world, tab) && !tab.view.hasPopup,
    choices: { user: USERS, forget: SELDOM, stays: SELDOM, lingers: SELDOM },
    calls: ['signIn', 'profile'],
    run(world, tab, choices) {
      // Under a prompt it is a sign-in.
      const links = Boolean(world.mix.social && tab.session && !tab.view.prompt);
      const remember = !choices.forget;
      return visitProvider(world, tab, choices, { remember, links }, { remember });
    },
  },
  stepUp: {
    weight: 5,
    inTab: (world, tab) => isOpenId(world.mix) && !world.mix.again && isSignedIn(world, tab) && !tab.view.hasPopup,
    choices: { user: USERS, demand: ['level', 'plain'], lingers: EITHER },
    calls: ['signIn'],
    async run(world, tab, choices) {
      const { session } = tab;
      await tab.window.run(
        (path) => window.app.send(path, (window.app.demanded = undefined)),
        `/api/vault?demand=${choices.demand}`,
      );
      await settle(world);
      const params = await tab.window.run(() => window.app?.demanded);
      const facts = { remember: session.attempt.remember, stepsUp: true };
      if (params) await visitProvider(world, tab, { ...choices, stays: true }, facts, { params });
    },
  },
  visitLoginPage: {
    weight: 10,
    inTab: (world, tab) => world.mix.loginPage && isInApp(world, tab) && !tab.view.hasPopup,
    choices: { user: USERS, lingers: SELDOM },
    calls: ['profile'],
    run(world, tab, choices) {
      tab.attempt = undefined;
      return signInElsewhere(world, tab, choices, () => call(tab, 'auth.visitLoginPage'));
    },
  },
  answer: {
    weight: ({ mix }) => (mix.loginPage ? 20 : 6),
    inTab: isAtProvider,
    choices: { user: USERS },
    calls: ['signIn', 'profile'],
    run: answerProvider,
  },
  turnBack: {
    weight: 1,
    inTab: (_, { isOpen, view }) => isOpen && view.place === 'provider',
    run: (_, { window, leftRoute = 'home' }) => window.run((route) => location.replace(`/#/${route}`), leftRoute),
  },
  logout: {
    weight: (world) => (appTabs(world).some(({ session }) => session) ? 9 : 1),
    inTab: isInApp,
    choices: { stays: SELDOM },
    calls: ['logout'],
    run(world, tab, { stays }) {
      noteLogout(world, tab);
      return call(tab, 'auth.logout', stays);
    },
  },
  // Somebody's link from a mail, whose reply signs nobody in.
  resetPassword: {
    weight: 2,
    inTab: (world, tab) => isInApp(world, tab) && usesCookie(world.mix),
    run: (_, tab) => call(tab, 'account.resetPassword', { token: 'mailed', password: 'a new one' }),
  },
  loginAtServer: {
    weight: 2,
    when: ({ mix }) => usesCookie(mix) || isOpenId(mix),
    choices: { user: USERS },
    run({ mix, origin, spareWindow }, { user }) {
      const otherApp = `client_id=other&response_type=code&scope=openid&redirect_uri=${origin}/blank`;
      const path = isOpenId(mix) ? `/op/auth?${otherApp}&login_hint=${user}` : `/login-page?user=${user}`;
      return spareWindow.run(async (url) => void (await fetch(url)), path);
    },
  },
};
