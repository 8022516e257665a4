// What the two users, the server and time can do. A sequence draws each step from those that can be done just then.
import { lookAt, passTime, settle } from './browser/rest.js';
import { IDLE_SECONDS, isOpenId, TOKEN_SECONDS, usesCookie } from './features.js';
import { release } from './server/troubles.js';
import { appTabs, beginSignIn, openTab, USERS } from './world.js';

const ROUTES = ['orders', 'home', 'orders', 'about'];
const EITHER = [false, true];
const SELDOM = [false, false, true];
const AT_START = ['profile', 'refresh', 'discovery', 'signIn', 'logout', 'database'];

const isInApp = (_, { isOpen, view }) => isOpen && view.hasStarted;
const isSignedIn = (world, tab) => isInApp(world, tab) && tab.session;
const isAtProvider = (_, { isOpen, view }) => isOpen && (view.place === 'provider' || view.hasPopup);
const hasProvider = ({ mix }) => mix.social || isOpenId(mix);
const canRenew = ({ session }) => !['bearer', 'sliding'].includes(session);

/** Calls a method of a service, as a click would. What comes of it is for the rules to find. */
function call({ window }, method, ...args) {
  return window.run(
    ([service, name], list) => void Promise.resolve(window.app[service][name](...list)).catch(() => {}),
    method.split('.'),
    args,
  );
}

/** A session that has had a cause to end may be lost without a fault. */
function mayEnd(sessions) {
  for (const session of sessions) session.mayEnd = true;
}

export async function sendRequest(world, tab, { api = 'orders', client } = {}) {
  const request = { id: world.requests.length, madeAt: world.step, tab, for: tab.session };
  world.requests.push(request);
  await tab.window.run((...args) => window.app.send(...args), `/api/${api}?id=${request.id}`, client);
  return request;
}

export function refuseTokens({ secrets, now }) {
  for (const secret of secrets.values()) if (secret.until < Infinity) secret.until = Math.min(secret.until, now);
}

export async function closeTab(world, tab) {
  tab.isOpen = false;
  await tab.window.go(`${world.origin}/blank`);
  await lookAt(tab.window);
  await tab.window.run(() => sessionStorage.clear());
}

async function open(world, number, route) {
  await openTab(world, number).window.go(`${world.origin}/#/${route}`);
}

export function reload(tab) {
  tab.wanted = tab.view.route;
  return tab.window.run(() => location.reload());
}

/** Signs in on the provider's page that the tab or its popup shows. */
function answerProvider(_, tab, { user }) {
  tab.attempt.user = user;
  return tab.window.run((id) => {
    const page = window.probe.openPopup() ?? window;
    const asked = new URLSearchParams(page.location.search);
    page.waitsForUser = false;
    const isOAuth = asked.has('redirect_uri');
    const answer = new URLSearchParams(isOAuth ? { code: id, state: asked.get('state') } : { attempt: id });
    page.location.replace(`${isOAuth ? asked.get('redirect_uri') : page.location.pathname}?${answer}`);
  }, tab.attempt.id);
}

async function visitProvider(world, tab, { user, stays, lingers }, facts, options) {
  tab.attempt = beginSignIn(world, { tab, user, ...facts });
  tab.leftRoute = tab.view.route;
  await call(tab, 'auth.authenticate', isOpenId(world.mix) ? 'corp' : 'social', stays, null, options);
  await settle(world);
  if (!lingers && isAtProvider(world, tab)) await answerProvider(world, tab, { user });
}

const touch = ({ window }) => window.run(() => void dispatchEvent(new KeyboardEvent('keydown')));

/** The sessions that the app has had run out of idle time, but for the one that is `inUse`. */
function idleOut(world, inUse) {
  const others = world.sessions.filter((session) => session !== inUse);
  mayEnd(others);
  if (!inUse) for (const session of others) session.idledAt ??= session.seenAt && world.step;
}

/**
 * An action with `inTab(world, tab)` is done in a tab for which that holds, and any other whenever `when(world)` does.
 * It is drawn by its `weight`, with one value of each of its `choices`, whose first is the plainest.
 * `calls` are the kinds of call that trouble may befall meanwhile.
 */
export const ACTIONS = {
  open: {
    weight: (world) => (appTabs(world).length < 2 ? 14 : 2),
    inTab: (world, tab) => tab === world.tabs.find(({ isOpen }) => !isOpen),
    choices: { route: ROUTES },
    calls: AT_START,
    run: (world, tab, { route }) => open(world, tab.number, route),
  },
  close: { weight: 1, inTab: (_, { isOpen }) => isOpen, run: closeTab },
  reload: { weight: 4, inTab: isInApp, calls: AT_START, run: (_, tab) => reload(tab) },
  go: {
    weight: 3,
    inTab: isSignedIn,
    choices: { route: ROUTES },
    run: (_, { window }, { route }) => window.run((to) => void window.app.go(to), route),
  },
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
      const links = Boolean(world.mix.social && tab.session);
      const remember = !choices.forget;
      return visitProvider(world, tab, choices, { remember, links }, { remember });
    },
  },
  stepUp: {
    weight: 5,
    inTab: (world, tab) => isOpenId(world.mix) && isSignedIn(world, tab) && !tab.view.hasPopup,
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
  answer: {
    weight: 6,
    inTab: isAtProvider,
    choices: { user: USERS },
    calls: ['signIn', 'profile'],
    run: answerProvider,
  },
  turnBack: {
    weight: 1,
    inTab: (_, { isOpen, view }) => isOpen && view.place === 'provider',
    run: (_, { window, leftRoute }) => window.run((route) => location.replace(`/#/${route}`), leftRoute),
  },
  logout: {
    weight: (world) => (appTabs(world).some(({ session }) => session) ? 9 : 1),
    inTab: isInApp,
    choices: { stays: SELDOM },
    calls: ['logout'],
    run(world, tab, { stays }) {
      const { session, view } = tab;
      const sessions = new Map(world.tabs.map((each) => [each, each.session ?? each.had]));
      world.logouts.push({ madeAt: world.step, tab, session, sessions, view });
      return call(tab, 'auth.logout', stays);
    },
  },
  request: {
    weight: 7,
    inTab: isSignedIn,
    choices: { client: ['http', 'auth'], api: ['orders', 'reports'], expired: EITHER },
    calls: ['api', 'refresh'],
    run(world, tab, choices) {
      if (choices.expired) ACTIONS.refuseTokens.run(world);
      return sendRequest(world, tab, choices);
    },
  },
  askProfile: {
    weight: 2,
    inTab: (world, tab) => isInApp(world, tab) && world.mix.session === 'cookie',
    calls: ['profile'],
    run: (_, tab) => call(tab, 'auth.getMe'),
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
  refuseTokens: {
    weight: 1,
    when: ({ mix, sessions }) => sessions.length && mix.session !== 'cookie',
    run(world) {
      refuseTokens(world);
      if (!canRenew(world.mix)) mayEnd(world.sessions);
    },
  },
  endAtServer: {
    weight: 1,
    inTab: isSignedIn,
    run(world, { session }) {
      session.isAlive = false;
      mayEnd(usesCookie(world.mix) ? world.sessions : [session]);
    },
  },
  release: {
    weight: 7,
    when: ({ held }) => held.length,
    choices: { latest: EITHER },
    calls: ['profile', 'refresh'],
    run: (world, { latest }) => release(world, latest ? world.held.length - 1 : 0),
  },
  wait: {
    weight: 2,
    when: (world) => world.calls.some(({ trouble }) => trouble),
    choices: { seconds: [5, 35] },
    run: (world, { seconds }) => passTime(world, seconds * 1000),
  },
  expire: {
    weight: 2,
    when: ({ mix, sessions }) => sessions.length && !mix.idle,
    calls: ['refresh'],
    run(world) {
      if (!canRenew(world.mix)) mayEnd(world.sessions);
      return passTime(world, (TOKEN_SECONDS + 1) * 1000);
    },
  },
  idle: {
    weight: 4,
    when: ({ mix, sessions }) => sessions.length && mix.idle,
    calls: ['logout'],
    run(world) {
      idleOut(world);
      return passTime(world, (IDLE_SECONDS + 1) * 1000);
    },
  },
  // One tab is in use for longer than the idle time, and the others are forgotten.
  work: {
    weight: 6,
    inTab: (world, tab) => isSignedIn(world, tab) && world.mix.idle,
    async run(world, tab) {
      idleOut(world, tab.session);
      if (!canRenew(world.mix)) mayEnd(world.sessions);
      for (let half = 0; half < 2; half += 1) {
        await touch(tab);
        await settle(world);
        await passTime(world, (IDLE_SECONDS / 2 + 1) * 1000);
      }
      await touch(tab);
    },
  },
  // The browser is closed, and the next visitor opens the app, maybe much later.
  restart: {
    weight: 2,
    when: ({ sessions }) => sessions.length,
    choices: { route: ROUTES, keepsCookies: EITHER, later: EITHER },
    calls: AT_START,
    async run(world, { route, keepsCookies, later }) {
      for (const tab of world.tabs.filter(({ isOpen }) => isOpen)) await closeTab(world, tab);
      await world.profile.closePopups();
      if (!keepsCookies) await world.profile.clearCookies();
      mayEnd(world.sessions);
      if (later && world.mix.idle) await ACTIONS.idle.run(world);
      world.restartedAt = world.step;
      await open(world, 0, route);
    },
  },
};
