// Keeps the page that is shown in step with the session: it is left if its rules refuse, and loaded afresh for another user.
import { isWebAddress } from '../base/address.js';
import { after } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { RedirectOption } from '../config/options.js';
import { isSignInHere, type SessionChange } from '../session/change.js';
import type { Session } from '../session/session.js';
import type { User } from '../session/user.js';
import type { Destinations, Redirect } from './destinations.js';
import type { Guard } from './guard.js';
import type { ReturnPage } from './return-page.js';
import { toRoute } from './routes.js';
import { isGated, type Visitor } from './rules.js';

export interface PageWatch {
  /** Judges a page that has just been loaded, as a whole. `route` is what was asked for. */
  arrived(route: string, visitorNow: () => Visitor): void;
  /** Leaves the page as it is after a sign-in, whoever's it was. */
  keep(): void;
  afterSignIn(redirect?: Redirect): void;
  afterLogout(redirect?: Redirect): void;
}

interface Parts {
  session: Session;
  user: User;
  guard: Guard;
  returnPage: ReturnPage;
  destinations: Destinations;
}

export function createPageWatch({ options, host: { navigation }, events }: Context, parts: Parts): PageWatch {
  const { session, user, guard, returnPage, destinations } = parts;
  /** The page was loaded with an earlier user's data, and its requests would now go out as the new one. */
  let hasChangedHands = false;

  const visitor = (): Visitor => ({ authenticated: session.get() !== null, user: user.get() });

  function evict(): void {
    const present = visitor();
    navigation.evict((rule) => (hasChangedHands ? Boolean(rule) : !guard.allows(rule, present)));
  }

  function leave(target: string | false): void {
    evict();
    destinations.go(target, { replace: true });
  }

  /** Applies the rules again to the page that is shown. */
  async function enforce({ leaveLoginPage = false }): Promise<void> {
    await navigation.settled();
    const [route, levels] = [navigation.route(), navigation.shownLevels()];
    const waiting = route === null ? undefined : session.get() ? guard.knowUser(levels) : guard.prepare(route, levels);
    if (waiting) {
      await waiting;
      await navigation.settled();
      // The page that has come meanwhile has been judged on its way in.
      if (route !== navigation.route() && !hasChangedHands) return;
    }
    const isExempt = route === null || (!leaveLoginPage && guard.isLoginPage(route));
    const verdict = isExempt || guard.decide(route, navigation.shownLevels(), visitor());
    if (verdict !== true) leave(verdict);
    else if (hasChangedHands && !isExempt) {
      evict();
      navigation.reload();
    } else navigation.readmit();
    hasChangedHands = false;
  }

  /** Goes to a target. If there is none, or the router cannot get there, the page that stays must still pass its rules. */
  function follow(target: RedirectOption): void {
    destinations.go(target);
    const leavesApp = target && isWebAddress(target);
    if (!leavesApp) enforce({}).catch(events.report);
  }

  function onChange(change: SessionChange): void {
    const { kind, previous, cause, tab } = change;
    if (kind === 'began' && change.user === 'other' && (previous || guard.showsLastUsersPage())) hasChangedHands = true;
    // At once, since the router may be busy for long.
    const isRefused = kind === 'ended' && isGated(navigation.shownLevels());
    if (isRefused || hasChangedHands) evict();
    const navigatesItself = isSignInHere(change) || (tab === 'this' && cause === 'logout');
    if (!navigatesItself) enforce({ leaveLoginPage: kind === 'began' }).catch(events.report);
  }
  session.watch(onChange);
  user.watch(() => void enforce({}).catch(events.report));

  return {
    arrived(route, visitorNow) {
      const judge = (): undefined => {
        const verdict = guard.decide(route, levels, visitorNow());
        if (verdict !== true) leave(verdict);
      };
      const levels = navigation.shownLevels();
      void after(guard.knowUser(levels), () => (levels === navigation.shownLevels() ? judge() : undefined));
    },
    keep() {
      hasChangedHands = false;
      navigation.readmit();
    },
    afterSignIn(redirect) {
      const target = redirect ? destinations.of(redirect, null) : destinations.landingPage();
      if (target) returnPage.set(null);
      follow(target);
    },
    afterLogout(redirect) {
      const target = destinations.of(redirect, options.logoutRedirect);
      returnPage.set(null);
      guard.forgo([navigation.route(), target ? toRoute(target) : null]);
      follow(target);
    },
  };
}
