import type { Ending } from '../base/events.js';
import { type AuthStorage, readItem, webStorage } from '../base/storage.js';
import type { Context } from '../config/context.js';
import { type KeeperOf, scopeOfTokens } from './keeper.js';
import type { SessionRecord } from './record.js';
import { plainKey, sessionKey } from './storage-keys.js';
import { storedSession } from './stored-format.js';
import { tabCopy } from './tab-copy.js';
import { sessionOfAureliaAuthentication } from './takeover.js';

/** Keeps the session record where the options say, or in memory where that fails. */
export interface Store {
  /** With `tidy`, also takes over another plugin's session and clears what a removed token left behind. */
  read(options: { tidy?: boolean }): SessionRecord | null;
  write(record: SessionRecord): void;
  /** Keeps a record in memory alone. */
  hold(record: SessionRecord): void;
  /** Lets the storage count again, in place of a record in memory. */
  release(): void;
  /** Removes this tab's session. A logout also removes one that lies behind it. */
  clear(ending?: Ending): void;
  /** Whether the stored token has changed since it was last read. Cheap enough for every use. */
  isStale(): boolean;
  /** Where this tab's session lies. Undefined for memory. */
  area(): AuthStorage | undefined;
  /** Whether other tabs can read this tab's session from the storage. */
  isShared(): boolean;
}

export function createStore(context: Context, keeperOf: KeeperOf): Store {
  const { options, warn } = context;
  const copy = tabCopy(options);
  /** The record that was last read or written. */
  let last: SessionRecord | null = null;
  let isHeld = false;
  // Where that record lies, and what to look at there to notice a change.
  let area: AuthStorage | undefined;
  let watchedKey = '';
  let watchedValue: string | null = null;

  const usesMemory = (): boolean => keeperOf(null).storage === 'memory';

  function areaFor({ tabOnly }: { tabOnly?: boolean }): AuthStorage | undefined {
    if (usesMemory()) return undefined;
    const storage = tabOnly ? 'sessionStorage' : options.storage;
    return typeof storage === 'string' ? webStorage(storage as 'localStorage' | 'sessionStorage') : storage;
  }

  function watch(record: SessionRecord | null): SessionRecord | null {
    last = record;
    area = isHeld ? undefined : areaFor(record ?? {});
    watchedKey = record?.keyBound ? sessionKey(options, 'session') : plainKey(options, options.tokenName);
    watchedValue = readItem(area, watchedKey);
    return record;
  }

  function write(record: SessionRecord): void {
    const target = areaFor(record);
    const saved = !usesMemory() && storedSession(target, options).save(record);
    if (!saved && !usesMemory())
      warn('The storage is blocked or full, so the session is kept in memory and ends with this page.');
    // What this tab had before must not come back when the new session ends.
    if (area && area !== target && watchedValue) storedSession(area, options).erase();
    const isCopy = saved && scopeOfTokens(options, record) !== keeperOf(record).scope;
    copy.note(isCopy ? record : undefined);
    isHeld = !saved;
    watch(record);
  }

  function loadOfTab(tidy: boolean | undefined): SessionRecord | null {
    const stored = storedSession(areaFor({ tabOnly: true }), options);
    const record = stored.load(last, { tidy });
    // An open page goes by the messages, which say why.
    if (!record || record.id === last?.id || !copy.isOutdated(record)) return record;
    stored.erase();
    copy.note(undefined);
    return null;
  }

  function takeOver(): SessionRecord | null {
    const record = sessionOfAureliaAuthentication(areaFor({}), context);
    if (record) write(record);
    return record;
  }

  return {
    write,
    read({ tidy }) {
      if (isHeld) return last;
      const ofTab = loadOfTab(tidy);
      if (ofTab?.tabOnly) return watch(ofTab);
      const remembered = watch(storedSession(areaFor({}), options).load(last, { tidy }));
      return remembered ?? (tidy ? takeOver() : null);
    },
    hold(record) {
      isHeld = true;
      watch(record);
    },
    release() {
      isHeld = false;
    },
    clear(ending) {
      const stored = storedSession(areaFor(last ?? {}), options);
      // A session in memory has left only a mark there, unless another has been stored since.
      if (!isHeld || stored.load(last, {}) === last) stored.erase(ending);
      if (ending === 'logout') storedSession(areaFor({}), options).erase(ending);
      copy.note(undefined);
      isHeld = false;
      watch(null);
    },
    area: () => area,
    isStale: () => readItem(area, watchedKey) !== watchedValue,
    isShared: () => Boolean(area) && scopeOfTokens(options, last) === 'browser',
  };
}
