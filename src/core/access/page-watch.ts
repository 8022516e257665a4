// Keeps the page that is shown in step with the session: it is left if its rules refuse, and loaded afresh for another user.
import { isWebAddress } from '../base/address.js';
import type { HookLists } from '../base/hooks.js';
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

export interface PageHook {
  /** Sees each change before the page does. True keeps the page as it is, until a later change is let through or `release` is called. */
  keepsPage?(change: SessionChange): boolean;
}

export interface PageWatch {
  /** Whether the page that is shown needs a session. */
  showsGatedPage(): boolean;
  /** Whether a feature keeps the page. */
  isKept(): boolean;
  /** Lets a page that was kept follow the session again. `change` sums up what it has missed. */
  release(change: SessionChange): void;
  /** Calls `watcher` with each change that the page follows. What a kept page has missed comes at its `release`, when its user is known. */
  watch(watcher: (change: SessionChange) => void, until: AbortSignal): void;
  /** Set by what swaps the app's whole root, which makes every page of a session gated. It hears of each `release`. */
  shell?(change: SessionChange): void;
  /** Judges a page that has just been loaded, as a whole. `route` is what was asked for. */
  arrived(route: string, visitorNow: () => Visitor): void;
  /** Leaves the page as it is after a sign-in, whoever's it was. */
  keep(): void;
  afterSignIn(redirect?: Redirect): void;
  afterLogout(redirect?: Redirect): void;
}

interface Parts {
  hooks: HookLists<PageHook>;
  session: Session;
  user: User;
  guard: Guard;
  returnPage: ReturnPage;
  destinations: Destinations;
}

export function createPageWatch({ options, host: { navigation }, events }: Context, parts: Parts): PageWatch {
  const { hooks, session, user, guard, returnPage, destinations } = parts;
  /** The page was loaded with an earlier user's data, and its requests would now go out as the new one. */
  let hasChangedHands = false;
  let isKept = false;
  /** The last sign-in was made over a page that was kept, and so leads nowhere by default. */
  let wasInPlace = false;
  const watchers = new Set<(change: SessionChange) => void>();

  const visitor = (): Visitor => ({ authenticated: session.get() !== null, user: user.get() });

  /** The look at the session may be what ends it. */
  function isKeptNow(): boolean {
    session.get();
    return isKept;
  }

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
    if (isKeptNow()) return;
    const [route, levels] = [navigation.route(), navigation.shownLevels()];
    const waiting = route === null ? undefined : session.get() ? guard.knowUser(levels) : guard.prepare(route, levels);
    if (waiting) {
      await waiting;
      await navigation.settled();
      // The page that has come meanwhile has been judged on its way in.
      if (route !== navigation.route() && !hasChangedHands) return;
    }
    if (isKeptNow()) return;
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

  function letThrough(change: SessionChange): void {
    const { kind, previous } = change;
    for (const watcher of [...watchers]) watcher(change);
    if (kind === 'began' && change.user === 'other' && (previous || guard.showsLastUsersPage())) hasChangedHands = true;
    // At once, since the router may be busy for long.
    const isRefused = kind === 'ended' && isGated(navigation.shownLevels());
    if (isRefused || hasChangedHands) evict();
  }

  session.watch((change) => {
    const { kind, cause, tab } = change;
    isKept = hooks.keepsPage.some((keeps) => keeps(change));
    if (isSignInHere(change)) wasInPlace = isKept;
    if (isKept) return;
    letThrough(change);
    const navigatesItself = isSignInHere(change) || (tab === 'this' && cause === 'logout');
    if (!navigatesItself) enforce({ leaveLoginPage: kind === 'began' }).catch(events.report);
  });
  user.watch(() => void enforce({}).catch(events.report));

  const watch: PageWatch = {
    showsGatedPage: () => Boolean(watch.shell) || isGated(navigation.shownLevels()),
    isKept: () => isKept,
    watch(watcher, until) {
      watchers.add(watcher);
      until.addEventListener('abort', () => watchers.delete(watcher));
    },
    release(change) {
      isKept = false;
      letThrough(change);
      enforce({}).catch(events.report);
      watch.shell?.(change);
    },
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
      const target = redirect || wasInPlace ? destinations.of(redirect, null) : destinations.landingPage();
      wasInPlace = false;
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
  return watch;
}
