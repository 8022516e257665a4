// What the actions have in common.
export const ROUTES = ['orders', 'home', 'orders', 'about'];
export const EITHER = [false, true];
export const SELDOM = [false, false, true];
export const AT_START = ['profile', 'refresh', 'discovery', 'signIn', 'logout', 'database'];

export const isInApp = (_, { isOpen, view }) => isOpen && view.hasStarted;
export const isSignedIn = (world, tab) => isInApp(world, tab) && tab.session;
export const isAsked = (world, tab) => isInApp(world, tab) && tab.view.prompt;
/** A page behind the dialog goes on running. */
export const hasUsersPage = (world, tab) => isSignedIn(world, tab) || isAsked(world, tab);

/** Calls a method of a service, as a click would. What comes of it is for the rules to find. */
export function call({ window }, method, ...args) {
  return window.run(
    ([service, name], list) => void Promise.resolve(window.app[service][name](...list)).catch(() => {}),
    method.split('.'),
    args,
  );
}

/** A session that has had a cause to end may be lost without a fault. */
export function mayEnd(sessions) {
  for (const session of sessions) session.mayEnd = true;
}

export function noteLogout(world, tab) {
  const sessions = new Map(world.tabs.map((each) => [each, each.session ?? each.had]));
  world.logouts.push({ madeAt: world.step, tab, session: tab.session, sessions, view: tab.view });
}
