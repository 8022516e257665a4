import { originOf } from '../../core/base/address.js';
import { isObject, parseJson } from '../../core/base/json.js';
import { readItem, webStorage, writeItem } from '../../core/base/storage.js';
import type { SignInRequest } from '../../core/hooks.js';
import type { Attempt } from '../providers/attempt.js';
import type { Absence } from './absence.js';

const KEY = 'aurelia-signin:redirect';

/** What outlives the page while the user is at the provider. */
export interface StoredAttempt extends Attempt, Absence {
  request: SignInRequest;
  /** The address that the user left. */
  from: string;
  fromLoginPage: boolean;
  clientBaseUrl?: string | null;
  deadline: number;
  /** It has `prompt=none`: nobody asked for it, and its refusal is no error. */
  silent?: boolean;
  /** The app has started since without an answer. */
  abandoned?: boolean;
}

/** Removes it for no attempt. Tells whether the storage took it. */
export function saveAttempt(attempt?: StoredAttempt): boolean {
  return writeItem(webStorage('sessionStorage'), KEY, JSON.stringify(attempt));
}

export function loadAttempt(): StoredAttempt | undefined {
  const stored = parseJson(readItem(webStorage('sessionStorage'), KEY));
  if (!isObject(stored) || !isObject(stored.request) || !isObject(stored.memo)) return undefined;
  const hasAddresses =
    originOf(String(stored.from)) === location.origin && originOf(String(stored.redirectUri), location.href);
  return hasAddresses ? (stored as unknown as StoredAttempt) : undefined;
}
