// Everything that is known of the signed-in user: the session's claims, and the profile over them.
import { optionFailure } from '../base/auth-error.js';
import type { HookLists } from '../base/hooks.js';
import { isObject, valueAt } from '../base/json.js';
import type { AuthUser, Claims } from '../base/jwt.js';
import type { Context } from '../config/context.js';
import type { KernelOptions } from '../config/options.js';
import { isFound } from './record.js';
import type { Session } from './session.js';

/** What differs from one token to the next, and says nothing of the user. The last three are Entra's. */
const TOKEN_CLAIMS = ['iat', 'exp', 'nbf', 'jti', 'at_hash', 'uti', 'aio', 'rh'];

/** Where the profile comes from, in an app that loads one. */
export interface ProfileLoader {
  /** Whether the present session's user is only whole with a profile. */
  isNeeded(): boolean;
  /** The present session's profile, if it can be had at once. */
  atHand(): Claims | undefined;
  /** Asks for the profile, or joins the request that is under way. It reports a failure, and never rejects. */
  load(): Promise<void>;
  /** Asks anew, and resolves with the reply's whole body. */
  ask(): Promise<unknown>;
}

export interface ProfileHook {
  profileLoader?: ProfileLoader;
}

export interface User {
  /** The same object until something changes. Null when signed out. */
  get(): AuthUser | null;
  /** The loader, if the present session needs a profile. */
  loader(): ProfileLoader | undefined;
  /** Whether a profile is needed and not there, so that a rule would see half a user. */
  isIncomplete(): boolean;
  setProfile(profile: Claims): void;
  /** Takes up the stored session and its profile, which is no change. */
  open(): void;
  /** Calls `watcher` when the user changes within a session, before the event goes out. */
  watch(watcher: () => void): void;
}

/** The user in the body of a profile's reply, if it holds one. */
export function userIn({ responseUserProp: prop }: KernelOptions, body: unknown): Claims | undefined {
  let user = body;
  try {
    if (prop && body) user = typeof prop === 'string' ? valueAt(body, prop) : prop(body);
  } catch (thrown) {
    throw optionFailure('responseUserProp', thrown);
  }
  return isObject(user) ? user : undefined;
}

const substanceOf = (user: Claims | null): string =>
  JSON.stringify(Object.entries(user ?? {}).filter(([key]) => !TOKEN_CLAIMS.includes(key)));

export function createUser({ events }: Context, session: Session, hooks: HookLists<ProfileHook>): User {
  const watchers: (() => void)[] = [];
  let user: AuthUser | null = null;
  let profile: Claims | undefined;
  /** Noted at once, since a binding adds each key that it observes to the object. */
  let substance = '';

  const loader = (): ProfileLoader | undefined => hooks.profileLoader.find((each) => each.isNeeded());

  /** Spreading copies a key such as `__proto__` as plain data. */
  function merge(isSignedIn: boolean): void {
    user = isSignedIn ? { ...session.claims(), ...profile } : null;
    substance = substanceOf(user);
  }

  /** `later` puts the event off until every service shows the change. */
  function update(later: (publish: () => void) => void, { isFirstProfile = false } = {}): void {
    const before = substance;
    merge(true);
    if (!isFirstProfile && before === substance) return;
    for (const watcher of watchers) watcher();
    const changed = user as AuthUser;
    later(() => user && events.publish('auth:user', changed));
  }

  session.watch((change) => {
    if (change.kind === 'continued') return update(session.onceHeard);
    // A step-up must not take the user's name and roles off the page.
    const isSameUser = change.kind === 'began' && change.user === 'same' && !isFound(change.record);
    const kept = isSameUser ? profile : undefined;
    profile = change.record ? (loader()?.atHand() ?? kept) : undefined;
    merge(change.record !== null);
  });

  return {
    loader,
    get: () => user,
    isIncomplete: () => !profile && Boolean(loader()),
    watch: (watcher) => void watchers.push(watcher),
    setProfile(next) {
      const isFirstProfile = !profile;
      profile = next;
      update(queueMicrotask, { isFirstProfile });
    },
    open() {
      const isSignedIn = session.peek() !== null;
      profile = isSignedIn ? loader()?.atHand() : undefined;
      merge(isSignedIn);
    },
  };
}
