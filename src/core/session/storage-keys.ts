import { readItem, webStorage, writeItem } from '../base/storage.js';
import type { KernelOptions } from '../config/options.js';

/** The key that holds a token as plain text. */
export function plainKey({ tokenPrefix }: KernelOptions, name: string): string {
  return tokenPrefix ? `${tokenPrefix}_${name}` : name;
}

/** The key of anything else that belongs to this app's session. */
export function sessionKey(options: KernelOptions, purpose: string): string {
  return `${plainKey(options, options.tokenName)}_${purpose}`;
}

/** The key of the user's profile, which lies beside the tokens and goes with them. */
export const profileKey = (options: KernelOptions): string => sessionKey(options, 'user');

/** A small value that is kept beside the session, whatever the option `storage` is. It must hold no token. */
export interface StoredValue {
  get(): string | null;
  /** Removes it for no value. Tells whether the storage took it. */
  set(value?: string | null): boolean;
}

export function storedValue(
  options: KernelOptions,
  purpose: string,
  area: 'localStorage' | 'sessionStorage' = 'localStorage',
): StoredValue {
  return {
    get: () => readItem(webStorage(area), sessionKey(options, purpose)),
    set: (value) => writeItem(webStorage(area), sessionKey(options, purpose), value),
  };
}
