import { openChannel } from '../base/channel.js';
import type { Ending } from '../base/events.js';
import type { Context } from '../config/context.js';
import type { Source } from './change.js';
import type { Scope } from './keeper.js';
import type { SessionRecord } from './record.js';
import { sessionKey } from './storage-keys.js';

/** What one tab tells the others when it has changed the session: that they can read it, what it is, or that it has ended. */
export type TabMessage = { id?: string; scope: Scope } & (
  | { kind: 'stored'; cause: Source }
  | { kind: 'held'; cause: Source; record: SessionRecord }
  | { kind: 'ended'; cause: Ending }
);

/** A message as it travels. Tabs of release 0.1.0 share the channel, so this shape stays. */
interface Posted {
  reason: Source | Ending;
  id?: string;
  tabOnly?: boolean;
  /** The storage key, which tells apps on one origin apart. */
  key: string;
  /** Null for a session that has ended. Where the page holds no token, its `accessToken` is empty. */
  record?: SessionRecord | null;
  /** In place of `record`, so that those tabs pass it over. */
  keyBoundRecord?: SessionRecord;
}

function toPosted(key: string, message: TabMessage): Posted {
  const { cause, id, scope } = message;
  const posted = { key, reason: cause, id, tabOnly: scope === 'tab', record: undefined };
  if (message.kind === 'stored') return posted;
  if (message.kind === 'ended') return { ...posted, record: null };
  const record = { ...message.record, accessToken: message.record.accessToken ?? '' };
  return record.keyBound ? { ...posted, keyBoundRecord: record } : { ...posted, record };
}

function fromPosted({ reason, id, tabOnly, record, keyBoundRecord }: Posted): TabMessage {
  const held = keyBoundRecord ?? record;
  const about = { id, scope: tabOnly ? 'tab' : 'browser', cause: reason as Source } as const;
  if (held) return { ...about, kind: 'held', record: { ...held, accessToken: held.accessToken || undefined } };
  return held === null ? { ...about, kind: 'ended', cause: reason as Ending } : { ...about, kind: 'stored' };
}

/** Listens to the app's other tabs. Returns the function that sends to them. */
export function openTabMessages(
  { options, lifetime }: Context,
  receive: (message: TabMessage) => void,
): (message: TabMessage) => void {
  const key = (): string => sessionKey(options, 'session');
  const post = openChannel<Posted>('session', lifetime, (posted) => {
    if (posted.key === key()) receive(fromPosted(posted));
  });
  return (message) => post(toPosted(key(), message));
}

/** A session that is kept to its tab can only have got to another by that tab being duplicated. */
export function concerns(message: TabMessage, own: SessionRecord | null, ownScope: Scope): boolean {
  if (own && message.id === own.id) return true;
  return message.scope === 'browser' && ownScope === 'browser';
}

/** Whether a tab that cannot go by the storage should give up its own session for what the message says. */
export function supersedes(message: TabMessage, own: SessionRecord | null): boolean {
  const isOwn = own !== null && message.id === own.id;
  if (message.kind !== 'held') return isOwn || message.cause === 'logout';
  if (isOwn) return message.record.serial > own.serial;
  // The renewal of a session that this tab does not have comes too late, unless it brought another user.
  return message.cause !== 'refresh' || message.record.serial === 0;
}
