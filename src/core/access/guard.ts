import { isWebAddress } from '../base/address.js';
import { firstAnswer, type HookLists } from '../base/hooks.js';
import type { Level } from '../base/host.js';
import { valueAt } from '../base/json.js';
import { after } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { RedirectOption } from '../config/options.js';
import { isLogout } from '../session/change.js';
import type { Readiness } from '../session/readiness.js';
import type { Session } from '../session/session.js';
import type { Startup } from '../session/startup.js';
import type { User } from '../session/user.js';
import { createConditions } from './conditions.js';
import type { Destinations } from './destinations.js';
import type { ReturnPage } from './return-page.js';
import { isSamePage, toRoute } from './routes.js';
import { isGated, passes, readsUser, type Visitor } from './rules.js';

export interface LoginPageHook {
  /** Sends a signed-out visitor of a gated route to a login page outside the app. It resolves if they are still here after all. */
  loginPage?(route: string): Promise<void> | undefined;
}

export interface NavigationHook {
  /** Hears that a navigation begins. */
  navigation?(): void;
}

/** Decides who may be on which page. */
export interface Guard {
  /** Notes that a navigation begins, for which each `when` is asked anew. */
  beginNavigation(): void;
  /** Tells the features of a navigation that may not come this way. */
  announceNavigation(): void;
  /** Whether any navigation has come this way. */
  isInUse(): boolean;
  /** The work that a navigation to a page with these levels must wait for, if any. It never rejects. */
  ready(levels: Level[]): Promise<void> | undefined;
  /** The same, and then for a visitor who is to log in elsewhere, the visit to that page. */
  prepare(route: string, levels: Level[]): Promise<void> | undefined;
  /** The part of `ready` that is about the user, for a page that is shown already. */
  knowUser(levels: Level[]): Promise<void> | undefined;
  /**
   * True lets the visitor in, a route or an address sends them there, and false means that there is nowhere to go.
   * With `partial`, deeper levels of the route may still refuse, so passing does not count as having arrived.
   */
  decide(route: string, levels: Level[], visitor: Visitor, options?: { partial: boolean }): boolean | string;
  /** Keeps a gated route for after login, unless a logout led to it. */
  remember(route: string): void;
  /** Names the routes that a logout leaves and leads to, which are no page to return to. */
  forgo(routes: (string | null)[]): void;
  allows(rule: unknown, visitor: Visitor): boolean;
  showsInNav(rule: unknown, visitor: Visitor): boolean;
  isLoginPage(route: string | null): boolean;
  /** Whether the page on which the last session ended is still shown, or a part of it under another route. */
  showsLastUsersPage(): boolean;
}

interface Parts {
  session: Session;
  user: User;
  hooks: HookLists<LoginPageHook & NavigationHook>;
  readiness: Readiness;
  startup: Startup;
  returnPage: ReturnPage;
  destinations: Destinations;
}

export function createGuard(context: Context, parts: Parts): Guard {
  const { options, host, events, warn } = context;
  const conditions = createConditions(context);
  const { session, user, hooks, readiness, startup, returnPage, destinations } = parts;
  const { navigation } = host;
  // Where this visitor has been sent since they last got in anywhere. Nobody is sent to one place twice.
  const tried = new Set<string>();
  let loggedOutOf: (string | null)[] = [];
  let isInUse = false;
  let lastUsersPage: string | null = null;
  let lastUsersComponents = new WeakSet<object>();

  const isLoginPage = (route: string | null): boolean => route !== null && isSamePage(route, options.loginRoute);

  function allows(rule: unknown, visitor: Visitor): boolean {
    try {
      return !(readsUser(rule) && user.isIncomplete()) && passes(context, rule, visitor);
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
    navigation.settled().then(() => tried.clear(), events.report);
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

  const decide: Guard['decide'] = (spelling, levels, visitor, how) => {
    const route = toRoute(spelling);
    if (!levels.every((level) => allows(level.rule, visitor) && conditions.holds(level))) return refuse(route, visitor);
    const onward = visitor.authenticated && isLoginPage(route) && divert(route, destinations.landingPage());
    if (onward) return onward;
    if (!how?.partial) {
      tried.clear();
      loggedOutOf = [];
      if (lastUsersPage !== null && !isSamePage(route, lastUsersPage)) lastUsersPage = null;
    }
    return true;
  };

  /** The user may change while a `when` is being asked, and then it is asked again. */
  function askConditions(levels: Level[]): Promise<void> | undefined {
    const known = user.get();
    const visitor = { authenticated: known !== null, user: known };
    if (!known || !levels.some(({ rule }) => readsUser(rule))) return undefined;
    // Nobody is asked about a user whom the other keys refuse.
    const asked = levels.filter(({ rule }) => valueAt(rule, 'when') && allows(rule, visitor));
    return conditions.ask(asked, known)?.then(() => askConditions(levels));
  }

  function knowUser(levels: Level[]): Promise<void> | undefined {
    const needsProfile = user.isIncomplete() && levels.some(({ rule }) => readsUser(rule));
    return after(needsProfile ? user.loader()?.load() : undefined, () => askConditions(levels));
  }

  function ready(levels: Level[]): Promise<void> | undefined {
    const work = after(startup.unfinished(), () => readiness.wait('valid'));
    if (isGated(levels)) return after(work, () => knowUser(levels));
    // An open page waits a little to learn who is signed in, so that its nav bar starts out right.
    return work && !session.get() ? startup.briefly(work) : undefined;
  }

  const announceNavigation = (): void => hooks.navigation.forEach((tell) => tell());

  user.watch(conditions.outdate);
  session.watch((change) => {
    if (change.kind !== 'continued') conditions.forget();
    tried.clear();
    loggedOutOf = isLogout(change) ? [navigation.route()] : [];
    if (change.kind !== 'ended' || !change.previous) return;
    lastUsersPage = navigation.route();
    lastUsersComponents = new WeakSet(navigation.shownComponents());
  });

  return {
    decide,
    remember,
    allows,
    isLoginPage,
    showsLastUsersPage: () =>
      (lastUsersPage !== null && isSamePage(navigation.route() ?? '/', lastUsersPage)) ||
      navigation.shownComponents().some((component) => lastUsersComponents.has(component)),
    forgo(routes) {
      loggedOutOf = routes;
    },
    ready,
    knowUser,
    isInUse: () => isInUse,
    announceNavigation,
    beginNavigation() {
      isInUse = true;
      conditions.forget();
      announceNavigation();
    },
    prepare: (route, levels) =>
      after(ready(levels), () =>
        isGated(levels) && !session.get() ? firstAnswer(hooks.loginPage, (visit) => visit(toRoute(route))) : undefined,
      ),
    showsInNav: (rule, visitor) => (rule === false ? !visitor.authenticated : allows(rule, visitor)),
  };
}
