import { openChannel } from '../base/channel.js';
import type { ChangeReason } from '../base/events.js';
import type { Context } from '../config/context.js';
import type { SessionRecord } from './record.js';
import { sessionKey } from './storage-keys.js';

/** What one tab tells the others when it has changed the session: that they can read it, what it is, or that it has ended. */
export type TabMessage = { reason: ChangeReason; id?: string; tabOnly?: boolean } & (
  { kind: 'stored' } | { kind: 'held'; record: SessionRecord } | { kind: 'ended' }
);

/** A message as it travels. Tabs of release 0.1.0 share the channel, so this shape stays. */
interface Posted extends Omit<TabMessage, 'kind'> {
  /** The storage key, which tells apps on one origin apart. */
  key: string;
  /** Null for a session that has ended. Where the page holds no token, its `accessToken` is empty. */
  record?: SessionRecord | null;
  /** In place of `record`, so that those tabs pass it over. */
  keyBoundRecord?: SessionRecord;
}

function toPosted(key: string, message: TabMessage): Posted {
  const { reason, id, tabOnly } = message;
  const posted = { key, reason, id, tabOnly, record: undefined };
  if (message.kind === 'stored') return posted;
  if (message.kind === 'ended') return { ...posted, record: null };
  const record = { ...message.record, accessToken: message.record.accessToken ?? '' };
  return record.keyBound ? { ...posted, keyBoundRecord: record } : { ...posted, record };
}

function fromPosted({ record, keyBoundRecord, ...about }: Posted): TabMessage {
  const held = keyBoundRecord ?? record;
  if (held) return { ...about, kind: 'held', record: { ...held, accessToken: held.accessToken || undefined } };
  return { ...about, kind: held === null ? 'ended' : 'stored' };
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
export function concerns(message: TabMessage, own: SessionRecord | null): boolean {
  if (own && message.id === own.id) return true;
  return !message.tabOnly && !own?.tabOnly;
}

/** Whether a tab that cannot go by the storage should give up its own session for what the message says. */
export function supersedes(message: TabMessage, own: SessionRecord | null): boolean {
  const isOwn = own !== null && message.id === own.id;
  if (message.kind !== 'held') return isOwn || message.reason === 'logout';
  if (isOwn) return message.record.serial > own.serial;
  // The renewal of a session that this tab does not have comes too late, unless it brought another user.
  return message.reason !== 'refresh' || message.record.serial === 0;
}
