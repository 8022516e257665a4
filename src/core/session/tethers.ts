// A tab hears no messages while its page is away. So it ties what it keeps to a mark in localStorage, which other tabs cut.
import { readItem, webStorage, writeItem } from '../base/storage.js';
import type { KernelOptions } from '../config/options.js';
import { sessionKey } from './storage-keys.js';

/** What cuts a tether: a logout of the browser's session, or with `session` also the beginning of another. */
export type TetherKind = 'logout' | 'session';

export interface Tether {
  /** Tells whether the storage took the mark. It is dropped after `until`. */
  tie(until: number): boolean;
  holds(): boolean;
  untie(): void;
}

const prefixOf = (options: KernelOptions, kind: TetherKind): string => sessionKey(options, `until_${kind}_`);

/** Removes the marks of a kind, or with `before` those whose time has run out by then. */
export function cutTethers(options: KernelOptions, kind: TetherKind, before = Infinity): void {
  const storage = webStorage('localStorage');
  for (const key of Object.keys(storage ?? {})) {
    if (key.startsWith(prefixOf(options, kind)) && !(Number(readItem(storage, key)) >= before)) writeItem(storage, key);
  }
}

export function tether(options: KernelOptions, kind: TetherKind, name: string): Tether {
  const storage = webStorage('localStorage');
  const key = prefixOf(options, kind) + name;
  return {
    tie(until) {
      cutTethers(options, kind, Date.now());
      return writeItem(storage, key, String(until));
    },
    holds: () => readItem(storage, key) !== null,
    untie: () => void writeItem(storage, key),
  };
}
