// The keys that tokens are bound to. They cannot be exported, and only IndexedDB can hold such a key.
import { AuthError } from '../../core/base/auth-error.js';
import { sleep, timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { SessionChange } from '../../core/session/change.js';
import type { Scope } from '../../core/session/keeper.js';
import { sessionKey } from '../../core/session/storage-keys.js';
import type { Tokens } from '../../core/session/tokens.js';

const STORE = 'keys';
/** Nothing tells when a tab with a session of its own has been closed. Its key goes once it has been unused this long. */
const TAB_KEY_MS = 30 * 86_400_000;
/** Tabs that restore at the same moment take up each other's sessions, and get this long to read the keys. */
const HANDOVER_MS = 2000;

/** Whom a key is for: a sign-in that is under way, a session that one tab keeps, or the one that all tabs share. */
type Owner = 'attempt' | Scope;

interface StoredKey {
  pair: CryptoKeyPair;
  owner: Owner;
  until: number;
}

export interface KeyStore {
  /** Takes note of the stored session. Gives the id of its key, if it has one. */
  open(): string | undefined;
  /** Keeps the key of a sign-in that begins. */
  add(id: string, pair: CryptoKeyPair): Promise<void>;
  /** Undefined if it is lost. */
  get(id: string): Promise<CryptoKeyPair | undefined>;
  /** Deletes the key of a session that has ended, and those that earlier ones of the browser's have left with it. */
  forget(id: string): Promise<void>;
  /** Marks the present session's key as in use. Deletes those that have run out, and those that `isSpare` picks. */
  tidy(isSpare?: (id: unknown, owner: Owner) => boolean): Promise<void>;
}

/** The id of a session's key, which is its thumbprint. */
export const keyIdOf = (tokens: Partial<Tokens> | null): string | undefined => tokens?.extras?.dpopKey as string;

export function createKeyStore({ options, session, keeperOf, lifetime }: Core, provider: string): KeyStore {
  const loaded = new Map<string, CryptoKeyPair | undefined>();
  let lastId: string | undefined;
  /** The last key of this tab's that was for the browser's session. */
  let sharedId: string | undefined;

  /** No connection stays open: it would keep the page out of the back/forward cache. */
  function inStore<Result>(mode: IDBTransactionMode, work: (store: IDBObjectStore) => IDBRequest): Promise<Result> {
    const transact = (): Promise<Result> =>
      new Promise((resolve, reject) => {
        const opening = indexedDB.open(sessionKey(options, 'dpop'));
        opening.onerror = reject;
        opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
        opening.onsuccess = () => {
          try {
            const transaction = opening.result.transaction(STORE, mode);
            const request = work(transaction.objectStore(STORE));
            transaction.oncomplete = () => resolve(request.result);
            transaction.onabort = reject;
          } catch (error) {
            reject(error);
          }
          opening.result.close();
        };
      });
    return withTimeLimit(timeLimit(options, 'requestTimeoutSeconds', 'IndexedDB'), [], transact).catch(() => {
      throw new AuthError(
        'storage_blocked',
        'dpop needs IndexedDB for its key, and that is blocked or full, or does not answer.',
      );
    });
  }

  function visit(cursor: IDBCursorWithValue, isSpare: Parameters<KeyStore['tidy']>[0]): void {
    const stored: StoredKey = cursor.value;
    const record = session.get();
    const isOfTab = keeperOf(record).scope === 'tab';
    const claim = isOfTab ? { owner: 'tab', until: Date.now() + TAB_KEY_MS } : { owner: 'browser', until: Infinity };
    if (cursor.key === keyIdOf(record)) cursor.update({ ...stored, ...claim });
    else if (stored.until < Date.now() || isSpare?.(cursor.key, stored.owner)) cursor.delete();
    cursor.continue();
  }

  const keys: KeyStore = {
    open: () => follow(),
    forget: (id) => keys.tidy((each, owner) => each === id || (id === sharedId && owner !== 'tab')),
    async add(id, pair) {
      const stored: StoredKey = { pair, owner: 'attempt', until: Date.now() + options.signInTimeoutSeconds * 1000 };
      await inStore('readwrite', (store) => store.put(stored, id));
    },
    async get(id) {
      const pair = loaded.get(id) ?? (await inStore<StoredKey | undefined>('readonly', (store) => store.get(id)))?.pair;
      loaded.set(id, pair);
      return pair;
    },
    // What cannot be deleted now is met again at the next sign-in.
    tidy: (isSpare) =>
      inStore<undefined>('readwrite', (store) => {
        const request = store.openCursor();
        request.onsuccess = () => request.result && visit(request.result, isSpare);
        return request;
      }).catch(() => undefined),
  };

  async function tidyAfter(
    change: SessionChange | undefined,
    id: string | undefined,
    past: string | undefined,
  ): Promise<void> {
    if (past) loaded.delete(past);
    if (id) await keys.get(id).catch(() => undefined);
    if (change?.cause === 'restore') await Promise.all([keys.tidy(), sleep(HANDOVER_MS, lifetime)]);
    // A page that was closed or reloaded has left its session's key behind.
    const replacesShared = Boolean(id) && change?.tab === 'this' && change.scope === 'browser';
    await keys.tidy((each, owner) => each === past || (replacesShared && owner === 'browser'));
  }

  function follow(change?: SessionChange): string | undefined {
    const record = session.get();
    const past = lastId;
    lastId = record?.provider === provider ? keyIdOf(record) : undefined;
    if (lastId && keeperOf(record).scope === 'browser') sharedId = lastId;
    if (lastId !== past) void tidyAfter(change, lastId, past);
    return lastId;
  }

  session.watch(follow, lifetime);
  return keys;
}
