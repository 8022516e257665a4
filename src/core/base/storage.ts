/** Where a session can be kept. */
export interface AuthStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

/** One of the browser's stores, unless it is blocked. */
export function webStorage(name: 'localStorage' | 'sessionStorage'): Storage | undefined {
  try {
    return globalThis[name] ?? undefined;
  } catch {
    return undefined;
  }
}

export function readItem(storage: AuthStorage | undefined, key: string): string | null {
  try {
    return storage?.getItem(key) ?? null;
  } catch {
    return null;
  }
}

/** Stores a value, or removes the key for none. Tells whether the storage now holds what was asked. */
export function writeItem(storage: AuthStorage | undefined, key: string, value?: string | null): boolean {
  try {
    if (value) storage?.setItem(key, value);
    else storage?.removeItem(key);
  } catch {
    return false;
  }
  return readItem(storage, key) === (value || null);
}
