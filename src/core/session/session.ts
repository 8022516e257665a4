import type { Ending } from '../base/events.js';
import { firstAnswer, type HookLists } from '../base/hooks.js';
import { parseJson, valueAt } from '../base/json.js';
import type { Claims } from '../base/jwt.js';
import { randomText } from '../base/random.js';
import type { AuthStorage } from '../base/storage.js';
import type { Context } from '../config/context.js';
import { isLapse, type Origin, publishChange, type SessionChange, type Source } from './change.js';
import { hasChangedHands, type Identity } from './identity.js';
import { isOver, type KeeperOf } from './keeper.js';
import { claimsOf, renewedRecord, type SessionRecord } from './record.js';
import { createPageUser } from './page-user.js';
import { createStore } from './store.js';
import { concerns, openTabMessages, supersedes, type TabMessage } from './tab-messages.js';
import { cutTethers } from './tethers.js';
import type { Credentials } from './tokens.js';

/** An end other than expiry. It is asked at every look at the session, so it must be cheap. */
interface Limit {
  reached(record: SessionRecord): Ending | undefined;
  /** Called in a tab that ends the session for it, and not in those that hear of that. */
  beforeEnd(record: SessionRecord): void;
}

export interface LimitHook {
  limit?: Limit;
}

/** The one owner of the session. */
export interface Session {
  /** Reads the stored session for the first time, which is no change. */
  open(): void;
  /** The session as it is now, with the storage and the clock checked. */
  get(): SessionRecord | null;
  /** The session as it was last seen. Unlike `get`, this changes nothing, and so suits a watcher. */
  peek(): SessionRecord | null;
  claims(): Claims | null;
  /** Where the session is stored. Undefined for memory. */
  storage(): AuthStorage | undefined;
  /** Who the session's user is, or was. Undefined if this page has had none. */
  identity(): Identity | undefined;
  /** Whether this page's last session ran out, and nobody has signed in or out since. */
  hasLapsed(): boolean;
  /** Adds what a profile tells to the identity. If it is another user's than the last one, a new session begins. */
  learn(profile: Claims): void;
  /** Aborts when the present session ends or gives way to another; a renewal leaves it alone. */
  signal(): AbortSignal;
  commit(record: SessionRecord, cause: Source): void;
  /**
   * What new credentials make of the present session: the same one, or a new one if they are another user's.
   * `isProved` says that they came for its own token. A cookie proves nothing, since any tab can replace it.
   */
  renewed(record: SessionRecord, credentials: Credentials, how: { isProved: boolean }): SessionRecord;
  /** Commits a record that is neither stored nor told to other tabs. */
  assume(record: SessionRecord): void;
  end(ending: Ending): void;
  /** Reads the storage again. With `tidy`, also takes over another plugin's session and clears what is left over. */
  reload(options?: { tidy?: boolean }): void;
  /** Calls `watcher` after every change, before any event goes out. */
  watch(watcher: (change: SessionChange) => void, until?: AbortSignal): void;
  /** For a watcher with an event of its own: calls `publish` once all have heard, ahead of the session's events. */
  onceHeard(publish: () => void): void;
}

const toEnding = (said: unknown): Ending | undefined =>
  (['logout', 'expired', 'idle'] as const).find((each) => each === said);

export function createSession(context: Context, keeperOf: KeeperOf, hooks: HookLists<LimitHook>): Session {
  const { options, events, lifetime } = context;
  const store = createStore(context, keeperOf);
  const pageUser = createPageUser(context);
  const watchers = new Set<(change: SessionChange) => void>();
  const ownEvents: (() => void)[] = [];
  const sendToTabs = openTabMessages(context, receive);
  let current: SessionRecord | null = null;
  let claims: Claims | null = null;
  let hasLapsed = false;
  let era = new AbortController();
  /** The last session that this tab has itself ended or replaced, and the id of the last that it has lost in any way. */
  let ended: SessionRecord | null = null;
  let lostId: string | undefined;

  function stored(how: { tidy?: boolean }): SessionRecord | null {
    const record = store.read(how);
    return record && !isOver(record, keeperOf) ? record : null;
  }

  function setCurrent(record: SessionRecord | null): void {
    if (current && current.id !== record?.id) lostId = current.id;
    current = record;
    claims = record && claimsOf(record);
  }

  function announce(change: SessionChange): void {
    const { record } = change;
    setCurrent(record);
    hasLapsed = isLapse(change) && (hasLapsed || change.previous !== null);
    if (change.kind !== 'continued') {
      const past = era;
      era = new AbortController();
      past.abort();
    }
    for (const watcher of [...watchers]) {
      // If a watcher's look has ended the session, all have heard of that.
      if (current || !record) watcher(change);
    }
    for (const publish of ownEvents.splice(0)) publish();
    // Otherwise a watcher has found this state outdated already, and the newer one has been published.
    if (current === record) publishChange(events, change);
  }

  function take(record: SessionRecord, origin: Origin<Source>): void {
    const facts = { ...origin, previous: current, record, scope: keeperOf(record).scope };
    const user = pageUser.follow(current, record, origin.cause);
    announce(user === 'continues' ? { ...facts, kind: 'continued' } : { ...facts, kind: 'began', user });
  }

  function lose(origin: Origin<Ending>): void {
    announce({ ...origin, kind: 'ended', previous: current, record: null, scope: keeperOf(current).scope });
  }

  /** `ending` is how another tab has ended the session, if it said. */
  function reload({ tidy, ending }: { tidy?: boolean; ending?: Ending } = {}): void {
    let next = stored({ tidy });
    // Another tab stored a renewal of this session in the instant that it ended here.
    if (next && next.id === ended?.id && next.serial > ended.serial) {
      store.clear();
      next = null;
    }
    if (next?.id === ended?.id) ended = null;
    if (next?.id === current?.id && next?.serial === current?.serial) return;
    if (next) take(next, { tab: 'other', cause: 'unknown' });
    else if (current) lose({ tab: 'other', cause: whyGone(current, ending) });
  }

  /** A tab can find the session gone before it hears why. */
  function whyGone(record: SessionRecord, said: Ending | undefined): Ending | 'unknown' {
    const ending = said ?? firstAnswer(hooks.limit, (limit) => limit.reached(record));
    return ending ?? (isOver(record, keeperOf) ? 'expired' : 'unknown');
  }

  function endAtLimit(limit: Limit): void {
    const ending = current && limit.reached(current);
    if (!current || !ending) return;
    limit.beforeEnd(current);
    end(ending);
  }

  function receive(message: TabMessage): void {
    if (!concerns(message, current, keeperOf(current).scope)) return;
    const isOwn = message.id === current?.id;
    if (message.kind === 'stored') {
      // The storage works for that tab, so what this one holds by itself is outdated.
      if (current?.tabOnly && !isOwn) store.clear();
      store.release();
      return reload();
    }
    // The storage has said the same, and a sign-in may have begun since.
    if (message.kind === 'ended' && message.id && message.id === lostId && !current) return;
    const isBeyondStorage = message.kind === 'held' && (isOwn || message.record.tabOnly);
    if (current && store.isShared() && !isBeyondStorage) return reload({ ending: toEnding(message.cause) });
    if (!supersedes(message, current)) return;
    if (message.kind === 'ended') {
      if (current) store.clear();
      return lose({ tab: 'other', cause: message.cause });
    }
    store.write(message.record);
    take(message.record, { tab: 'other', cause: isOwn ? 'refresh' : message.cause });
  }

  function end(ending: Ending): void {
    const { scope } = keeperOf(current);
    ended = current ?? ended;
    if (scope === 'browser' && ending === 'logout') cutTethers(options, 'logout');
    if (scope === 'browser') cutTethers(options, 'session');
    store.clear(ending);
    sendToTabs({ kind: 'ended', cause: ending, id: current?.id, scope });
    lose({ tab: 'this', cause: ending });
  }

  function commit(record: SessionRecord, cause: Source): void {
    const { scope } = keeperOf(record);
    const isNew = current?.id !== record.id;
    if (current && isNew) ended = current;
    if (scope === 'browser' && isNew && cause !== 'restore') cutTethers(options, 'session');
    store.write(record);
    const about = { cause, id: record.id, scope };
    sendToTabs(store.isShared() ? { ...about, kind: 'stored' } : { ...about, kind: 'held', record });
    take(record, { tab: 'this', cause });
  }

  lifetime.addEventListener('abort', () => era.abort());
  const onStorage = ({ newValue }: StorageEvent): void =>
    reload({ ending: toEnding(valueAt(parseJson(newValue), 'ended')) });
  globalThis.addEventListener?.('storage', onStorage, { signal: lifetime });

  return {
    commit,
    end,
    reload,
    claims: () => claims,
    hasLapsed: () => hasLapsed,
    peek: () => current,
    storage: store.area,
    identity: pageUser.identity,
    learn(profile) {
      const isProved = Boolean(current?.accessToken) && !keeperOf(current).renewal?.byCookie;
      if (current && pageUser.isAnother({ ...claims, ...profile }, { isProved })) {
        // Claims that the record holds by itself were told of the last user.
        commit(
          { ...current, claims: current.claims && profile, id: randomText(), serial: 0, amends: undefined },
          'refresh',
        );
        keeperOf(current).recheck?.().catch(events.report);
      }
      pageUser.learn({ ...claims, ...profile });
    },
    onceHeard: (publish) => void ownEvents.push(publish),
    signal: () => era.signal,
    open() {
      setCurrent(stored({ tidy: true }));
      if (current) pageUser.follow(null, current, 'unknown');
    },
    get() {
      if (store.isStale()) reload({ tidy: true });
      hooks.limit.forEach(endAtLimit);
      if (current && isOver(current, keeperOf)) {
        // A tab that wakes may not have heard yet that another has prolonged the same token.
        if (stored({})) reload();
        else end('expired');
      }
      return current;
    },
    renewed: (record, credentials, { isProved }) =>
      renewedRecord(record, credentials, (next) => hasChangedHands(context, record, next, isProved)),
    assume(record) {
      store.hold(record);
      take(record, { tab: 'this', cause: 'setToken' });
    },
    watch(watcher, until) {
      watchers.add(watcher);
      until?.addEventListener('abort', () => watchers.delete(watcher));
    },
  };
}
