import { openChannel } from '../channel.js';
import type { Context } from '../context.js';
import type { ChangeReason } from '../events.js';
import { parseJson, valueAt } from '../json.js';
import type { Claims } from './jwt.js';
import { concerns, type News, supersedes } from './news.js';
import { claimsOf, isSameUser, type SessionRecord } from './record.js';
import { isOver } from './renewal-method.js';
import { sessionKey } from './storage.js';
import { createStore } from './store.js';

type Ending = 'logout' | 'expired';

/** The one owner of the session. */
export interface Session {
  /** The session as it is now, with the storage and the clock checked. */
  get(): SessionRecord | null;
  claims(): Claims | null;
  /** Aborts when the present session ends or gives way to another; a renewal leaves it alone. */
  signal(): AbortSignal;
  commit(record: SessionRecord, reason: ChangeReason): void;
  /** Commits a record that is neither stored nor told to other tabs. */
  assume(record: SessionRecord): void;
  end(reason: Ending): void;
  /** Reads the storage again. */
  reload(tidy?: boolean): void;
  /** Calls `watcher` after every commit, before any event goes out. Returns the function that stops it. */
  watch(watcher: (reason: ChangeReason) => void): () => void;
}

export function createSession(context: Context): Session {
  const { options, events, lifetime } = context;
  const store = createStore(context);
  const watchers = new Set<(reason: ChangeReason) => void>();
  const key = (): string => sessionKey(options, 'session');
  const tell = openChannel('session', lifetime, hear);
  let current = stored(true);
  let claims = current && claimsOf(current);
  let era = new AbortController();
  let ended: SessionRecord | null = null;

  function stored(tidy?: boolean): SessionRecord | null {
    const record = store.read(tidy);
    return record && !isOver(record, options) ? record : null;
  }

  function apply(next: SessionRecord | null, reason: ChangeReason): void {
    const previous = current;
    // A tab that restores the session from a cookie gives it a new id, but for the others it goes on.
    const continues =
      previous && next && (previous.id === next.id || (reason === 'restore' && isSameUser(previous, next)));
    current = next;
    claims = next && claimsOf(next);
    if (!continues) {
      const past = era;
      era = new AbortController();
      past.abort();
    }
    for (const watcher of [...watchers]) watcher(reason);
    // A watcher has found this state outdated already, and the newer one has been published.
    if (current !== next) return;
    if (continues ? reason === 'setToken' : previous !== next)
      events.publish('auth:change', { authenticated: Boolean(next), reason });
    if (previous && reason === 'expired') events.publish('auth:expired');
    if (continues && reason === 'refresh' && !next.final) events.publish('auth:refresh');
  }

  function reload(tidy?: boolean, expired?: boolean): void {
    let next = stored(tidy);
    // Another tab stored a renewal of this session in the instant that it ended here.
    if (next && next.id === ended?.id && next.serial > ended.serial) {
      store.clear();
      next = null;
    }
    if (next?.id === ended?.id) ended = null;
    if (next?.id === current?.id && next?.serial === current?.serial) return;
    if (next) apply(next, next.id === current?.id ? 'refresh' : 'external');
    else apply(null, expired || (current && isOver(current, options)) ? 'expired' : 'external');
  }

  function announce(reason: ChangeReason, record: SessionRecord | null, payload?: SessionRecord | null): void {
    const tabOnly = record?.tabOnly || options.storage === 'sessionStorage';
    tell({ key: key(), reason, id: record?.id, tabOnly, record: payload });
  }

  function hear(news: News): void {
    const { reason, id, record } = news;
    if (news.key !== key() || !concerns(news, current)) return;
    // The storage works for that tab, so what this one holds in memory is outdated.
    if (record === undefined) store.hold(null);
    if (record === undefined || (current && store.isShared())) return reload(false, reason === 'expired');
    if (!supersedes(news, current)) return;
    if (record) store.write(record);
    else if (current) store.clear();
    if (record && id === current?.id) apply(record, 'refresh');
    else apply(record, reason === 'restore' || reason === 'expired' ? reason : 'external');
  }

  function end(reason: Ending): void {
    ended = current ?? ended;
    store.clear(reason);
    announce(reason, current, null);
    apply(null, reason);
  }

  lifetime.addEventListener('abort', () => era.abort());
  globalThis.addEventListener?.(
    'storage',
    ({ newValue }) => {
      reload(false, valueAt(parseJson(newValue), 'ended') === 'expired');
    },
    { signal: lifetime },
  );

  return {
    end,
    reload,
    claims: () => claims,
    signal: () => era.signal,
    get() {
      if (store.isStale()) reload(true);
      if (current && isOver(current, options)) {
        // A tab that wakes may not have heard yet that another has prolonged the same token.
        if (stored()) reload();
        else end('expired');
      }
      return current;
    },
    commit(record, reason) {
      if (current && current.id !== record.id) ended = current;
      store.write(record);
      announce(reason, record, store.isShared() ? undefined : record);
      apply(record, reason);
    },
    assume(record) {
      store.hold(record);
      apply(record, 'setToken');
    },
    watch(watcher) {
      watchers.add(watcher);
      return () => void watchers.delete(watcher);
    },
  };
}
