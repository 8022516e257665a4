import type { ChangeReason, Ending } from '../base/events.js';
import { firstAnswer, type HookLists } from '../base/hooks.js';
import { parseJson, valueAt } from '../base/json.js';
import type { Claims } from '../base/jwt.js';
import type { Context } from '../config/context.js';
import { isOver, type KeeperOf } from './keeper.js';
import { claimsOf, compareUsers, lastRenewalOf, mayBeAnotherUser, type SessionRecord } from './record.js';
import { createStore } from './store.js';
import { concerns, openTabMessages, supersedes, type TabMessage } from './tab-messages.js';

export interface SessionChange {
  reason: ChangeReason;
  record: SessionRecord | null;
  /** It is the same session, with new tokens or claims. */
  continues: boolean;
  /** One user's session has given way to what may be another's. */
  userChanged: boolean;
}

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
  claims(): Claims | null;
  /** Aborts when the present session ends or gives way to another; a renewal leaves it alone. */
  signal(): AbortSignal;
  commit(record: SessionRecord, reason: ChangeReason): void;
  /** Commits a record that is neither stored nor told to other tabs. */
  assume(record: SessionRecord): void;
  end(ending: Ending): void;
  /** Reads the storage again. With `tidy`, also takes over another plugin's session and clears what is left over. */
  reload(options?: { tidy?: boolean }): void;
  /** Calls `watcher` after every commit, before any event goes out. */
  watch(watcher: (change: SessionChange) => void, until?: AbortSignal): void;
}

/** Another tab's logout is `external` here. Any other ending keeps its name. */
function reasonHere(ending: unknown): ChangeReason {
  return ending === 'expired' || ending === 'idle' ? ending : 'external';
}

export function createSession(context: Context, keeperOf: KeeperOf, hooks: HookLists<LimitHook>): Session {
  const { options, events, lifetime } = context;
  const store = createStore(context, keeperOf);
  const watchers = new Set<(change: SessionChange) => void>();
  const sendToTabs = openTabMessages(context, receive);
  let current: SessionRecord | null = null;
  let claims: Claims | null = null;
  let era = new AbortController();
  let ended: SessionRecord | null = null;

  function stored(how: { tidy?: boolean }): SessionRecord | null {
    const record = store.read(how);
    return record && !isOver(record, keeperOf) ? record : null;
  }

  function setCurrent(record: SessionRecord | null): void {
    current = record;
    claims = record && claimsOf(record);
  }

  function describe(previous: SessionRecord | null, record: SessionRecord | null, reason: ChangeReason): SessionChange {
    if (!previous || !record) return { reason, record, continues: false, userChanged: false };
    // A tab that restores the session from a cookie gives it a new id, but for the others it goes on.
    const isRestored = reason === 'restore' && compareUsers(previous, record) !== 'different';
    const continues = previous.id === record.id || isRestored;
    return { reason, record, continues, userChanged: !continues && mayBeAnotherUser(previous, record) };
  }

  function publish(previous: SessionRecord | null, { reason, record, continues }: SessionChange): void {
    const beganOrEnded = !continues && previous !== record;
    if (beganOrEnded || reason === 'setToken')
      events.publish('auth:change', { authenticated: Boolean(record), reason });
    if (previous && reason === 'expired') events.publish('auth:expired');
    const isAmendment = record?.amends !== undefined && lastRenewalOf(record) === lastRenewalOf(previous);
    if (continues && reason === 'refresh' && !record?.final && !isAmendment) events.publish('auth:refresh');
  }

  function apply(record: SessionRecord | null, reason: ChangeReason): void {
    const previous = current;
    const change = describe(previous, record, reason);
    setCurrent(record);
    if (!change.continues) {
      const past = era;
      era = new AbortController();
      past.abort();
    }
    for (const watcher of [...watchers]) {
      // If a watcher's look has ended the session, all have heard of that.
      if (current || !record) watcher(change);
    }
    // Otherwise a watcher has found this state outdated already, and the newer one has been published.
    if (current === record) publish(previous, change);
  }

  /** `ending` is how another tab has ended the session, if it said. */
  function reload({ tidy, ending }: { tidy?: boolean; ending?: unknown } = {}): void {
    let next = stored({ tidy });
    // Another tab stored a renewal of this session in the instant that it ended here.
    if (next && next.id === ended?.id && next.serial > ended.serial) {
      store.clear();
      next = null;
    }
    if (next?.id === ended?.id) ended = null;
    if (next?.id === current?.id && next?.serial === current?.serial) return;
    if (next) apply(next, next.id === current?.id ? 'refresh' : 'external');
    else apply(null, current ? whyGone(current, ending) : reasonHere(ending));
  }

  /** A tab can find the session gone before it hears why. */
  function whyGone(record: SessionRecord, ending: unknown): ChangeReason {
    const said = reasonHere(ending ?? firstAnswer(hooks.limit, (limit) => limit.reached(record)));
    return said === 'external' && isOver(record, keeperOf) ? 'expired' : said;
  }

  function endAtLimit(limit: Limit): void {
    const ending = current && limit.reached(current);
    if (!current || !ending) return;
    limit.beforeEnd(current);
    end(ending);
  }

  function about(record: SessionRecord | null, reason: ChangeReason): Omit<TabMessage, 'kind'> {
    return { reason, id: record?.id, tabOnly: record?.tabOnly || options.storage === 'sessionStorage' };
  }

  function receive(message: TabMessage): void {
    if (!concerns(message, current)) return;
    if (message.kind === 'stored') {
      // The storage works for that tab, so what this one holds in memory is outdated.
      store.release();
      return reload();
    }
    const renewsOwn = message.kind === 'held' && message.id === current?.id;
    if (current && store.isShared() && !renewsOwn) return reload({ ending: message.reason });
    if (!supersedes(message, current)) return;
    if (message.kind === 'ended') {
      if (current) store.clear();
      return apply(null, reasonHere(message.reason));
    }
    store.write(message.record);
    if (renewsOwn) apply(message.record, 'refresh');
    else apply(message.record, message.reason === 'restore' ? 'restore' : 'external');
  }

  function end(ending: Ending): void {
    ended = current ?? ended;
    store.clear(ending);
    sendToTabs({ ...about(current, ending), kind: 'ended' });
    apply(null, ending);
  }

  lifetime.addEventListener('abort', () => era.abort());
  const onStorage = ({ newValue }: StorageEvent): void => reload({ ending: valueAt(parseJson(newValue), 'ended') });
  globalThis.addEventListener?.('storage', onStorage, { signal: lifetime });

  return {
    end,
    reload,
    open: () => setCurrent(stored({ tidy: true })),
    claims: () => claims,
    signal: () => era.signal,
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
    commit(record, reason) {
      if (current && current.id !== record.id) ended = current;
      store.write(record);
      const message = about(record, reason);
      sendToTabs(store.isShared() ? { ...message, kind: 'stored' } : { ...message, kind: 'held', record });
      apply(record, reason);
    },
    assume(record) {
      store.hold(record);
      apply(record, 'setToken');
    },
    watch(watcher, until) {
      watchers.add(watcher);
      until?.addEventListener('abort', () => watchers.delete(watcher));
    },
  };
}
