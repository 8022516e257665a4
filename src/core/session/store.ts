import type { Context } from '../context.js';
import { isObject, parseJson } from '../json.js';
import { FORMAT_VERSION, foundRecord, isRecord, type SessionRecord } from './record.js';
import { type AuthStorage, plainKey, readItem, sessionKey, webStorage, writeItem } from './storage.js';
import { isUsableToken, tokensIn } from './tokens.js';

const AURELIA_AUTHENTICATION_KEY = 'aurelia_authentication';

/** Keeps the session record where the options say, or in memory where that fails. */
export interface Store {
  /** With `tidy`, also takes over another plugin's session and clears what a removed token left behind. */
  read(tidy?: boolean): SessionRecord | null;
  write(record: SessionRecord): void;
  /** Keeps a record in memory alone; null gives way to the storage again. */
  hold(record: SessionRecord | null): void;
  /** Removes this tab's session. A logout also removes one that lies behind it. Other tabs can read the reason. */
  clear(reason?: 'logout' | 'expired'): void;
  /** Whether the plain token has changed since it was last read. Cheap enough for every use. */
  isStale(): boolean;
  /** Whether other tabs can read this tab's session from the storage. */
  isShared(): boolean;
}

export function createStore({ options, warn }: Context): Store {
  let held: SessionRecord | null = null;
  // Where the session was last seen, and its plain token then.
  let area: AuthStorage | undefined;
  let tokenKey = '';
  let seenToken: string | null = null;
  let shared = false;

  const recordKey = (): string => sessionKey(options, 'session');
  const idTokenKey = (): string => plainKey(options, options.idTokenName);
  const inMemory = (): boolean => options.storage === 'memory' || options.session === 'cookie';

  function areaFor(tabOnly?: boolean): AuthStorage | undefined {
    const storage = tabOnly ? 'sessionStorage' : options.storage;
    if (inMemory() || storage === 'memory') return undefined;
    return typeof storage === 'string' ? webStorage(storage) : storage;
  }

  function watch(tabOnly?: boolean): void {
    area = held ? undefined : areaFor(tabOnly);
    tokenKey = plainKey(options, options.tokenName);
    seenToken = readItem(area, tokenKey);
    shared = Boolean(area) && !tabOnly;
  }

  /**
   * Other tabs see the keys change one by one. So the record goes first, marked `writing`, which tells
   * readers to believe it over the plain tokens until they have caught up.
   */
  function save(target: AuthStorage | undefined, record: SessionRecord | null, ended?: string): boolean {
    const stored = { ...record, version: FORMAT_VERSION };
    const results = [
      writeItem(target, recordKey(), JSON.stringify({ ...stored, writing: true, ended })),
      writeItem(target, tokenKey, record?.accessToken),
      idTokenKey() === tokenKey || writeItem(target, idTokenKey(), record?.idToken),
      writeItem(target, recordKey(), record && JSON.stringify(stored)),
      writeItem(target, AURELIA_AUTHENTICATION_KEY),
    ];
    return results.every(Boolean);
  }

  function load(source: AuthStorage | undefined, tidy?: boolean): SessionRecord | null {
    const stored = parseJson(readItem(source, recordKey()));
    const accessToken = readItem(source, tokenKey);
    const writing = isObject(stored) && stored.writing;
    if (isRecord(stored) && (writing || stored.accessToken === accessToken)) return stored;
    if (writing) return null;
    if (isUsableToken(accessToken)) {
      // Beside a record for another token, the ID token is that record's too.
      const idToken = isRecord(stored) ? null : readItem(source, idTokenKey());
      return foundRecord({ accessToken, idToken: isUsableToken(idToken) ? idToken : undefined });
    }
    if (tidy && isRecord(stored)) save(source, null);
    return null;
  }

  function takeOver(): SessionRecord | null {
    const body = parseJson(readItem(area, AURELIA_AUTHENTICATION_KEY));
    if (!body) return null;
    try {
      const record = foundRecord(
        tokensIn({ source: AURELIA_AUTHENTICATION_KEY, body, response: new Response() }, options),
      );
      write(record);
      return record;
    } catch {
      warn(
        `The session under ${AURELIA_AUTHENTICATION_KEY} was not taken over. Set responseTokenProp to the key of its token.`,
      );
      return null;
    }
  }

  function write(record: SessionRecord): void {
    const target = areaFor(record.tabOnly);
    const saved = !inMemory() && save(target, record);
    if (!saved && !inMemory()) {
      save(target, null);
      warn('The storage is blocked or full, so the session is kept in memory and ends with this page.');
    }
    // What this tab had before must not come back when the new session ends.
    if (area && area !== target && seenToken) save(area, null);
    held = saved ? null : record;
    watch(record.tabOnly);
  }

  return {
    write,
    read(tidy) {
      watch();
      if (held) return held;
      const ofTab = load(areaFor(true), tidy);
      if (!ofTab?.tabOnly) return load(area, tidy) ?? (tidy ? takeOver() : null);
      watch(true);
      return ofTab;
    },
    hold(record) {
      held = record;
      watch();
    },
    clear(reason) {
      save(area, null, reason);
      if (reason === 'logout') save(areaFor(), null, reason);
      held = null;
      watch();
    },
    isStale: () => readItem(area, tokenKey) !== seenToken,
    isShared: () => shared && options.storage !== 'sessionStorage',
  };
}
