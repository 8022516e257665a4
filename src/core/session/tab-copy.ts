// A session that a cookie keeps alive is the browser's, even where each tab stores its tokens in sessionStorage.
// Such a copy must not come back with its page if the browser has logged out, or in, since.
import type { KernelOptions } from '../config/options.js';
import type { SessionRecord } from './record.js';
import { storedValue } from './storage-keys.js';
import { tether } from './tethers.js';

/** Each renewal ties the copy anew. */
const LONGEST_ABSENCE_MS = 30 * 86_400_000;

export interface TabCopy {
  /** Notes that this tab has stored a copy, or none. */
  note(record: SessionRecord | undefined): void;
  isOutdated(record: SessionRecord): boolean;
}

export function tabCopy(options: KernelOptions): TabCopy {
  const tiedId = storedValue(options, 'tied', 'sessionStorage');
  return {
    note(record) {
      const isTied = record && tether(options, 'session', record.id).tie(Date.now() + LONGEST_ABSENCE_MS);
      tiedId.set(isTied ? record.id : undefined);
    },
    isOutdated: ({ id }) => tiedId.get() === id && !tether(options, 'session', id).holds(),
  };
}
