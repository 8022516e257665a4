import type { RedirectOption } from '../config/options.js';
import type { Context } from '../context.js';
import type { Session } from '../session/session.js';
import type { Upkeep } from '../session/upkeep.js';
import { waitAtMost } from '../waiting.js';
import type { ReturnPage } from './return-page.js';
import { isSamePage, isWebAddress, toRoute } from './routes.js';
import { passes, type Visitor } from './rules.js';

/** How long an open page waits to learn who is signed in, so that its nav bar starts out right. */
const OPEN_PAGE_WAIT_MS = 2000;

/** Where to go after a call: falsy is the default, `true` stays, and a string is a route or an address. */
export type Redirect = boolean | string | null;

/** Where a call's `redirect` leads. Apps also pass events and the like, which stay, as `true` does. */
export function targetOf(redirect: Redirect | undefined, fallback: RedirectOption): RedirectOption {
  return redirect ? typeof redirect === 'string' && redirect : fallback;
}

/** Decides who may be on which page, and moves them when that changes. */
export interface Guard {
  /** The renewal that a navigation to a page with these rules must wait for, if any. */
  ready(rules: unknown[]): Promise<void> | undefined;
  /**
   * True lets the visitor in, a route or an address sends them there, and false means that there is nowhere to go.
   * With `partial`, deeper levels of the route may still refuse, so passing does not count as having arrived.
   */
  decide(route: string, rules: unknown[], visitor?: Visitor, partial?: boolean): boolean | string;
  /** Keeps a gated route for after login, unless a logout led to it. */
  remember(route: string): void;
  showsInNav(rule: unknown, visitor: Visitor): boolean;
  isLoginPage(route: string | null): boolean;
  go(target: RedirectOption, replace?: boolean): void;
  /** For a signup that does not sign in. */
  afterSignup(redirect?: Redirect): void;
  afterSignIn(redirect?: Redirect): void;
  afterLogout(redirect?: Redirect): void;
}

export function createGuard(
  { options, host, events, warn }: Context,
  session: Session,
  upkeep: Upkeep,
  returnPage: ReturnPage,
): Guard {
  const { navigation } = host;
  // Where this visitor has been sent since they last got in anywhere. Nobody is sent to one place twice.
  const tried = new Set<string>();
  // The routes that a logout leaves and leads to, which are no page to return to.
  let loggedOutOf: (string | null)[] = [];

  const presentVisitor = (): Visitor => ({ authenticated: session.get() !== null, claims: session.claims() });
  const isLoginPage = (route: string | null): boolean => route !== null && isSamePage(route, options.loginRoute);
  const landingPage = (): RedirectOption =>
    options.loginRedirect && (returnPage.take() ?? withoutRoot(options.loginRedirect));

  /** aurelia-auth's redirects were addresses, so in an app under a sub-path they begin with that path. */
  function withoutRoot(target: RedirectOption): RedirectOption {
    const root = navigation.rootPath().replace(/\/$/, '');
    return target && root && `${target}/`.startsWith(`${root}/`) ? target.slice(root.length) || '/' : target;
  }

  function allows(rule: unknown, visitor: Visitor): boolean {
    try {
      return passes(rule, visitor, options);
    } catch (error) {
      events.report(error);
      return false;
    }
  }

  function divert(from: string, ...targets: RedirectOption[]): string | false {
    tried.add(from);
    const target = targets
      .map((each) => each && (isWebAddress(each) ? each : toRoute(each)))
      .find((each) => each && !tried.has(each));
    if (!target) return false;
    tried.add(target);
    // A page's own hooks may cancel the navigation, and then nobody gets in anywhere.
    navigation.rules().then(() => tried.clear(), events.report);
    return target;
  }

  function remember(route: string): void {
    if (!loggedOutOf.includes(route) && !isLoginPage(route)) returnPage.set(route);
  }

  function decide(spelling: string, rules: unknown[], visitor = presentVisitor(), partial?: boolean): boolean | string {
    const route = toRoute(spelling);
    if (rules.every((rule) => allows(rule, visitor))) {
      const onward = visitor.authenticated && isLoginPage(route) && divert(route, landingPage());
      if (onward || partial) return onward || true;
      tried.clear();
      loggedOutOf = [];
      return true;
    }
    if (!visitor.authenticated) remember(route);
    const target = visitor.authenticated
      ? divert(route, options.forbiddenRoute, withoutRoot(options.loginRedirect), '/')
      : divert(route, options.loginRoute);
    if (target) return target;
    tried.clear();
    warn('A route was refused, and so was each page to go to instead. Leave loginRoute and forbiddenRoute open.');
    return false;
  }

  function go(target: RedirectOption, replace?: boolean): void {
    if (!target) return;
    if (isWebAddress(target)) location.assign(target);
    else navigation.navigate(toRoute(target), replace);
  }

  /** Applies the rules again to the page that is shown. */
  async function enforce(leaveLoginPage: boolean): Promise<void> {
    const rules = await navigation.rules();
    const route = navigation.route();
    if (route === null || (!leaveLoginPage && isLoginPage(route))) return;
    const verdict = decide(route, rules);
    if (verdict !== true) go(verdict, true);
  }

  /** Goes to a target. If there is none, or the router cannot get there, the page that stays must still pass its rules. */
  function follow(target: RedirectOption): void {
    go(target);
    if (!(target && isWebAddress(target))) enforce(false).catch(events.report);
  }

  session.watch((reason) => {
    tried.clear();
    // A logout in another tab is as deliberate as one in this.
    loggedOutOf = reason === 'external' && !session.get() ? [navigation.route()] : [];
    // The other reasons are calls, which navigate for themselves.
    if (['expired', 'external', 'restore', 'refresh'].includes(reason))
      enforce(reason !== 'refresh').catch(events.report);
  });

  return {
    decide,
    remember,
    isLoginPage,
    go,
    afterSignup: (redirect) => go(withoutRoot(targetOf(redirect, options.signupRedirect))),
    ready(rules) {
      const renewing = upkeep.ready();
      if (rules.some(Boolean)) return renewing;
      return renewing && !session.get() ? waitAtMost(OPEN_PAGE_WAIT_MS, renewing) : undefined;
    },
    showsInNav: (rule, visitor) => (rule === false ? !visitor.authenticated : allows(rule, visitor)),
    afterSignIn(redirect) {
      const target = redirect ? withoutRoot(targetOf(redirect, false)) : landingPage();
      if (target) returnPage.set(null);
      follow(target);
    },
    afterLogout(redirect) {
      const target = withoutRoot(targetOf(redirect, options.logoutRedirect));
      returnPage.set(null);
      loggedOutOf = [navigation.route(), target ? toRoute(target) : null];
      follow(target);
    },
  };
}
