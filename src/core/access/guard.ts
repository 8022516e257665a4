import { isWebAddress } from '../base/address.js';
import type { Context } from '../config/context.js';
import type { RedirectOption } from '../config/options.js';
import { isLogout } from '../session/change.js';
import type { Readiness } from '../session/readiness.js';
import type { Session } from '../session/session.js';
import type { Startup } from '../session/startup.js';
import type { Destinations } from './destinations.js';
import type { ReturnPage } from './return-page.js';
import { isSamePage, toRoute } from './routes.js';
import { passes, type Visitor } from './rules.js';

/** Decides who may be on which page. */
export interface Guard {
  /** The work that a navigation to a page with these rules must wait for, if any. */
  ready(rules: unknown[]): Promise<void> | undefined;
  /**
   * True lets the visitor in, a route or an address sends them there, and false means that there is nowhere to go.
   * With `partial`, deeper levels of the route may still refuse, so passing does not count as having arrived.
   */
  decide(route: string, rules: unknown[], visitor: Visitor, options?: { partial: boolean }): boolean | string;
  /** Keeps a gated route for after login, unless a logout led to it. */
  remember(route: string): void;
  /** Names the routes that a logout leaves and leads to, which are no page to return to. */
  forgo(routes: (string | null)[]): void;
  allows(rule: unknown, visitor: Visitor): boolean;
  showsInNav(rule: unknown, visitor: Visitor): boolean;
  isLoginPage(route: string | null): boolean;
  /** Whether the page on which the last session ended is still shown. */
  showsLastUsersPage(): boolean;
}

interface Parts {
  session: Session;
  readiness: Readiness;
  startup: Startup;
  returnPage: ReturnPage;
  destinations: Destinations;
}

export function createGuard({ options, host, events, warn }: Context, parts: Parts): Guard {
  const { session, readiness, startup, returnPage, destinations } = parts;
  const { navigation } = host;
  // Where this visitor has been sent since they last got in anywhere. Nobody is sent to one place twice.
  const tried = new Set<string>();
  let loggedOutOf: (string | null)[] = [];
  let lastUsersPage: string | null = null;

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
      if (lastUsersPage !== null && !isSamePage(route, lastUsersPage)) lastUsersPage = null;
    }
    return true;
  };

  session.watch((change) => {
    tried.clear();
    loggedOutOf = isLogout(change) ? [navigation.route()] : [];
    if (change.kind === 'ended' && change.previous) lastUsersPage = navigation.route();
  });

  return {
    decide,
    remember,
    allows,
    isLoginPage,
    showsLastUsersPage: () => lastUsersPage !== null && isSamePage(navigation.route() ?? '/', lastUsersPage),
    forgo(routes) {
      loggedOutOf = routes;
    },
    ready(rules) {
      const work = startup.unfinished()?.then(() => readiness.wait('valid')) ?? readiness.wait('valid');
      if (rules.some(Boolean)) return work;
      // An open page waits a little to learn who is signed in, so that its nav bar starts out right.
      return work && !session.get() ? startup.briefly(work) : undefined;
    },
    showsInNav: (rule, visitor) => (rule === false ? !visitor.authenticated : allows(rule, visitor)),
  };
}
