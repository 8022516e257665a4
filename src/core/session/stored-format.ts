// How a session lies in a storage: the record, and its tokens as plain text beside it, as aurelia-auth kept them.
import type { Ending } from '../base/events.js';
import { isObject, type JsonObject, parseJson } from '../base/json.js';
import { type AuthStorage, readItem, writeItem } from '../base/storage.js';
import type { KernelOptions } from '../config/options.js';
import { foundRecord, type SessionRecord } from './record.js';
import { plainKey, profileKey, sessionKey } from './storage-keys.js';
import { isUsableToken } from './tokens.js';

const VERSION = 1;
/** Release 0.1.0 passes this one over. It would renew such a session without its key, and so end it. */
const KEY_BOUND_VERSION = 2;

export const AURELIA_AUTHENTICATION_KEY = 'aurelia_authentication';

/** The session in one storage. */
export interface StoredSession {
  /** `last` is the session that this tab has. With `tidy`, it also clears what a removed token left behind. */
  load(last: SessionRecord | null, options: { tidy?: boolean }): SessionRecord | null;
  /** Tells whether the storage took it. If not, it holds no token now. */
  save(record: SessionRecord): boolean;
  /** Other tabs can read the ending. */
  erase(ending?: Ending): void;
}

function isRecord(value: JsonObject): value is JsonObject & SessionRecord {
  const texts = [value.id, value.idToken ?? '', value.refreshToken ?? '', value.provider ?? ''];
  const numbers = [
    value.serial,
    value.receivedAt,
    value.expiresAt === undefined ? 0 : value.expiresAt,
    value.clockOffset ?? 0,
  ];
  return (
    value.version === (value.keyBound ? KEY_BOUND_VERSION : VERSION) &&
    isUsableToken(value.accessToken) &&
    texts.every((field) => typeof field === 'string') &&
    numbers.every(Number.isFinite) &&
    [value.claims ?? {}, value.extras ?? {}].every(isObject)
  );
}

export function storedSession(storage: AuthStorage | undefined, options: KernelOptions): StoredSession {
  const recordKey = sessionKey(options, 'session');
  const tokenKey = plainKey(options, options.tokenName);
  const idTokenKey = plainKey(options, options.idTokenName);

  const writeRecord = (fields?: object): boolean =>
    writeItem(storage, recordKey, fields && JSON.stringify({ version: VERSION, ...fields }));

  function writePlainTokens(record?: SessionRecord): boolean {
    const shown = record?.keyBound ? undefined : record;
    const wroteToken = writeItem(storage, tokenKey, shown?.accessToken);
    return wroteToken && (idTokenKey === tokenKey || writeItem(storage, idTokenKey, shown?.idToken));
  }

  /**
   * Other tabs see the keys change one by one. So `interim` goes under the record's key first, marked `writing`,
   * which tells readers to believe it over the plain tokens until they have caught up.
   */
  function write(record: SessionRecord, interim: object): boolean {
    const version = record.keyBound ? KEY_BOUND_VERSION : VERSION;
    return (
      writeRecord({ ...interim, version, writing: true }) &&
      writePlainTokens(record) &&
      writeRecord({ ...record, version, writing: undefined })
    );
  }

  function erase(ending?: Ending): void {
    writeRecord({ writing: true, ended: ending });
    writePlainTokens();
    writeRecord();
    writeItem(storage, profileKey(options));
    writeItem(storage, AURELIA_AUTHENTICATION_KEY);
  }

  /** For a renewal in a full storage. The short mark makes room, and tells other tabs that their session goes on. */
  function saveInPlace(record: SessionRecord): boolean {
    const mark = { heldId: record.id };
    if (write(record, mark)) return true;
    writePlainTokens();
    if (!writeRecord(mark)) erase();
    return false;
  }

  return {
    erase,
    save(record) {
      if (write(record, record)) {
        if (!record.serial) writeItem(storage, profileKey(options));
        writeItem(storage, AURELIA_AUTHENTICATION_KEY);
        return true;
      }
      if (record.serial > 0) return saveInPlace(record);
      erase();
      return false;
    },
    load(last, { tidy }) {
      const parsed = parseJson(readItem(storage, recordKey));
      const stored = isObject(parsed) ? parsed : {};
      const record = isRecord(stored) ? stored : null;
      const accessToken = readItem(storage, tokenKey);
      const kept = last && stored.heldId === last.id ? last : record;
      if (stored.writing) return kept;
      if (record?.accessToken === accessToken) return record;
      if (isUsableToken(accessToken)) {
        // Beside a record for another token, the ID token is that record's too.
        const idToken = record ? null : readItem(storage, idTokenKey);
        return foundRecord({ accessToken, idToken: isUsableToken(idToken) ? idToken : undefined });
      }
      // A tab of an earlier release leaves the profile when it logs out.
      if (tidy && !record && !kept) writeItem(storage, profileKey(options));
      if (!record || record.keyBound) return kept;
      if (tidy) erase();
      return null;
    },
  };
}
