import { isWebAddress } from '../base/address.js';
import type { ChangeReason } from '../base/events.js';
import { waitAtMost } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { RedirectOption } from '../config/options.js';
import type { Readiness } from '../session/readiness.js';
import type { Session, SessionChange } from '../session/session.js';
import type { Destinations, Redirect } from './destinations.js';
import type { ReturnPage } from './return-page.js';
import { isSamePage, toRoute } from './routes.js';
import { passes, type Visitor } from './rules.js';

/** How long an open page waits to learn who is signed in, so that its nav bar starts out right. */
const OPEN_PAGE_WAIT_MS = 2000;

/** The changes that a call in this tab makes. It navigates for itself. */
const CALLS: ChangeReason[] = ['login', 'signup', 'authenticate', 'setToken', 'logout'];

/** Decides who may be on which page, and moves them when that changes. */
export interface Guard {
  /** The renewal that a navigation to a page with these rules must wait for, if any. */
  ready(rules: unknown[]): Promise<void> | undefined;
  /**
   * True lets the visitor in, a route or an address sends them there, and false means that there is nowhere to go.
   * With `partial`, deeper levels of the route may still refuse, so passing does not count as having arrived.
   */
  decide(route: string, rules: unknown[], visitor: Visitor, options?: { partial: boolean }): boolean | string;
  /** Keeps a gated route for after login, unless a logout led to it. */
  remember(route: string): void;
  showsInNav(rule: unknown, visitor: Visitor): boolean;
  isLoginPage(route: string | null): boolean;
  afterSignIn(redirect?: Redirect): void;
  afterLogout(redirect?: Redirect): void;
}

interface Parts {
  session: Session;
  readiness: Readiness;
  returnPage: ReturnPage;
  destinations: Destinations;
}

export function createGuard({ options, host, events, warn }: Context, parts: Parts): Guard {
  const { session, readiness, returnPage, destinations } = parts;
  const { navigation } = host;
  // Where this visitor has been sent since they last got in anywhere. Nobody is sent to one place twice.
  const tried = new Set<string>();
  // The routes that a logout leaves and leads to, which are no page to return to.
  let loggedOutOf: (string | null)[] = [];

  const isLoginPage = (route: string | null): boolean => route !== null && isSamePage(route, options.loginRoute);

  function allows(rule: unknown, visitor: Visitor): boolean {
    try {
      return passes(rule, visitor, options);
    } catch (error) {
      events.report(error);
      return false;
    }
  }

  /** The first of the targets that the visitor has not been sent to yet. */
  function divert(from: string, ...targets: RedirectOption[]): string | undefined {
    tried.add(from);
    const places = targets.flatMap((each) => each || []).map((each) => (isWebAddress(each) ? each : toRoute(each)));
    const target = places.find((each) => !tried.has(each));
    if (!target) return undefined;
    tried.add(target);
    // A page's own hooks may cancel the navigation, and then nobody gets in anywhere.
    navigation.rules().then(() => tried.clear(), events.report);
    return target;
  }

  function remember(route: string): void {
    if (!loggedOutOf.includes(route) && !isLoginPage(route)) returnPage.set(route);
  }

  function refuse(route: string, { authenticated }: Visitor): string | false {
    if (!authenticated) remember(route);
    const home = destinations.of(null, options.loginRedirect);
    const target = authenticated ? divert(route, options.forbiddenRoute, home, '/') : divert(route, options.loginRoute);
    if (target) return target;
    tried.clear();
    warn('A route was refused, and so was each page to go to instead. Leave loginRoute and forbiddenRoute open.');
    return false;
  }

  const decide: Guard['decide'] = (spelling, rules, visitor, how) => {
    const route = toRoute(spelling);
    if (!rules.every((rule) => allows(rule, visitor))) return refuse(route, visitor);
    const onward = visitor.authenticated && isLoginPage(route) && divert(route, destinations.landingPage());
    if (onward) return onward;
    if (!how?.partial) {
      tried.clear();
      loggedOutOf = [];
    }
    return true;
  };

  /** Applies the rules again to the page that is shown. */
  async function enforce({ leaveLoginPage = false, reload = false }): Promise<void> {
    const rules = await navigation.rules();
    const route = navigation.route();
    if (route === null || (!leaveLoginPage && isLoginPage(route))) return;
    const verdict = decide(route, rules, { authenticated: session.get() !== null, claims: session.claims() });
    if (verdict !== true) destinations.go(verdict, { replace: true });
    else if (reload) navigation.reload();
  }

  /** Goes to a target. If there is none, or the router cannot get there, the page that stays must still pass its rules. */
  function follow(target: RedirectOption): void {
    destinations.go(target);
    const leavesApp = target && isWebAddress(target);
    if (!leavesApp) enforce({}).catch(events.report);
  }

  session.watch(({ reason, record, userChanged }: SessionChange) => {
    tried.clear();
    // A logout in another tab is as deliberate as one in this.
    loggedOutOf = reason === 'external' && !record ? [navigation.route()] : [];
    if (CALLS.includes(reason)) return;
    // The page was loaded with the earlier user's data, and its requests would now go out as the new one.
    enforce({ leaveLoginPage: reason !== 'refresh', reload: userChanged }).catch(events.report);
  });

  return {
    decide,
    remember,
    isLoginPage,
    ready(rules) {
      const renewing = readiness.wait('valid');
      if (rules.some(Boolean)) return renewing;
      return renewing && !session.get() ? waitAtMost(OPEN_PAGE_WAIT_MS, renewing) : undefined;
    },
    showsInNav: (rule, visitor) => (rule === false ? !visitor.authenticated : allows(rule, visitor)),
    afterSignIn(redirect) {
      const target = redirect ? destinations.of(redirect, null) : destinations.landingPage();
      if (target) returnPage.set(null);
      follow(target);
    },
    afterLogout(redirect) {
      const target = destinations.of(redirect, options.logoutRedirect);
      returnPage.set(null);
      loggedOutOf = [navigation.route(), target ? toRoute(target) : null];
      follow(target);
    },
  };
}
