import type { ChangeReason } from '../events.js';
import type { SessionRecord } from './record.js';

/** What one tab tells the others when it has changed the session. */
export interface News {
  /** The storage key, which tells apps on one origin apart. */
  key: string;
  reason: ChangeReason;
  id?: string;
  tabOnly?: boolean;
  /** Null for a session that has ended. Left out when the others can read it from the storage. */
  record?: SessionRecord | null;
}

/** A session that is kept to its tab can only have got to another by that tab being duplicated. */
export function concerns(news: News, own: SessionRecord | null): boolean {
  return (own !== null && news.id === own.id) || !(news.tabOnly || own?.tabOnly);
}

/** Whether a tab that cannot go by the storage should give up its own session for the one in the news. */
export function supersedes({ reason, id, record }: News, own: SessionRecord | null): boolean {
  if (own && id === own.id) return !record || record.serial > own.serial;
  if (!record) return reason === 'logout';
  // The renewal of a session that this tab does not have comes too late, unless it brought another user.
  return reason !== 'refresh' || record.serial === 0;
}
