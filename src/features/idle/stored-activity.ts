// The time of the last input lies in localStorage, outside the record: it must outlive a session in memory that is restored.
import { readItem, webStorage, writeItem } from '../../core/base/storage.js';
import type { Core } from '../../core/core.js';
import type { SessionRecord } from '../../core/session/record.js';
import { sessionKey, storedValue } from '../../core/session/storage-keys.js';

export interface StoredActivity {
  /** The same in every tab of the session. */
  key: string;
  /** Zero if none is stored. */
  get(): number;
  /** Removes it for no time. */
  set(time?: number): void;
}

export function storedActivity(core: Core, record: SessionRecord, isSignIn: boolean, endAtMs: number): StoredActivity {
  const storage = webStorage('localStorage');
  const timeAt = (key: string): number => Number(readItem(storage, key)) || 0;
  const sharedKey = sessionKey(core.options, 'active');
  if (core.keeperOf(record).scope === 'browser') {
    return {
      key: sharedKey,
      get: () => timeAt(sharedKey),
      set: (time) => writeItem(storage, sharedKey, time?.toString()),
    };
  }

  // A session of one tab has a key of its own, named after its start, which a duplicate of the tab inherits.
  const began = storedValue(core.options, 'began', 'sessionStorage');
  if (isSignIn || !began.get()) began.set(String(Date.now()));
  const beganAt = Number(began.get()) || 0;
  const key = `${sharedKey}_${beganAt}`;
  // Closed tabs leave theirs behind. If such a tab is opened again, its start tells that its time is up.
  for (const other of Object.keys(storage ?? {})) {
    if (other.startsWith(`${sharedKey}_`) && timeAt(other) + endAtMs < Date.now()) writeItem(storage, other);
  }
  return {
    key,
    get: () => timeAt(key) || beganAt,
    set(time) {
      writeItem(storage, key, time?.toString());
      if (!time && began.get() === String(beganAt)) began.set();
    },
  };
}
