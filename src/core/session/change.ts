// What watchers are told of a change of the session, and the events that follow from it.
import type { ChangeReason, Ending, Events } from '../base/events.js';
import type { Scope } from './keeper.js';
import { lastRenewalOf, type SessionRecord } from './record.js';

/** The calls that sign in. */
export type Way = 'login' | 'signup' | 'authenticate' | 'setToken';

/** What brings a session, or new credentials for one. */
export type Source = Way | 'restore' | 'refresh';

/** A change that was only read from the storage has no known cause. */
export interface Origin<Cause> {
  tab: 'this' | 'other';
  cause: Cause | 'unknown';
}

interface Facts {
  previous: SessionRecord | null;
  /** Who shares the credential of the session that began, went on or ended. */
  scope: Scope;
}

export interface Began extends Facts, Origin<Source> {
  kind: 'began';
  record: SessionRecord;
  /** Beside the last user that this page has had, even if they have left since. Whoever may be another counts as `other`. */
  user: 'first' | 'same' | 'other';
}

/** The same session, with new tokens or claims. */
export interface Continued extends Facts, Origin<Source> {
  kind: 'continued';
  record: SessionRecord;
}

/** It is told for a logout with no session too, since that cancels what is under way. */
export interface Ended extends Facts, Origin<Ending> {
  kind: 'ended';
  record: null;
}

export type SessionChange = Began | Continued | Ended;

/** Whether a call in this tab has signed in. Such a call navigates for itself. */
export function isSignInHere({ kind, tab, cause }: SessionChange): boolean {
  return kind !== 'ended' && tab === 'this' && cause !== 'restore' && cause !== 'refresh';
}

/** Whether the session ran out, so that its user may want to go on where they were. */
export function isLapse({ cause }: SessionChange): boolean {
  return cause === 'expired' || cause === 'idle';
}

/** Whether somebody has ended the session on purpose: by a logout in any tab, or by removing its token. */
export function isLogout(change: SessionChange): boolean {
  return change.kind === 'ended' && !isLapse(change);
}

/** Whether what the page keeps of its user must go: they have logged out, or somebody else may have come. */
export function partsWithUser(change: SessionChange): boolean {
  return change.kind === 'began' ? change.user !== 'same' : isLogout(change);
}

function reasonOf({ kind, tab, cause }: SessionChange): ChangeReason {
  if (cause === 'expired' || cause === 'idle' || cause === 'restore') return cause;
  if (tab === 'this' && cause !== 'unknown') return cause;
  return kind === 'continued' ? 'refresh' : 'external';
}

export function publishChange(events: Events, change: SessionChange): void {
  const { kind, previous, record } = change;
  const reason = reasonOf(change);
  if ((kind !== 'continued' && previous !== record) || reason === 'setToken')
    events.publish('auth:change', { authenticated: Boolean(record), reason });
  if (previous && reason === 'expired') events.publish('auth:expired');
  const isAmendment = record?.amends !== undefined && lastRenewalOf(record) === lastRenewalOf(previous);
  if (kind === 'continued' && reason === 'refresh' && !record.final && !isAmendment) events.publish('auth:refresh');
}
