// Only the server can drop its cookie. Until it has, a reload would sign the user in again, and its late reply would
// drop the cookie of the next sign-in. So a logout is pending till then, in every tab.
import { AuthError } from '../../core/base/auth-error.js';
import { shortHash } from '../../core/base/hash.js';
import { isObject, parseJson } from '../../core/base/json.js';
import { sleep } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import { compareUsers, type Identity, identityOf } from '../../core/session/identity.js';
import { freshRecord, type SessionRecord } from '../../core/session/record.js';
import { storedValue } from '../../core/session/storage-keys.js';
import type { Credentials } from '../../core/session/tokens.js';
import { createTabLock } from './tab-lock.js';

const POLL_MS = 50;

export interface CookieLogout {
  /** Whether a logout is on its way, or has failed. */
  isPending(): boolean;
  /** Notes that the cookie of this session has yet to be dropped. With no session, it is that of the pending logout. */
  setPending(record: SessionRecord | null): void;
  clearPending(): void;
  /** Whether the cookie has become that of another user than the one whose logout is pending. */
  isAnotherUsers(credentials: Credentials): boolean;
  /** Runs the calls that drop the cookie. Sign-ins wait for them. */
  run(tellServer: () => Promise<void>): Promise<void>;
  /** Resolves once this tab has no logout on its way, and no other has one. */
  finished(): Promise<void>;
}

/** The mark outlives the session, so it holds no id that could be read. */
function disguised({ issuer, ids }: Identity): Identity {
  return { issuer, ids: Object.fromEntries(Object.entries(ids).map(([place, id]) => [place, shortHash(id)])) };
}

export function createCookieLogout(core: Core): CookieLogout {
  const { options, session, lifetime } = core;
  const mark = storedValue(options, 'logout');
  const lock = createTabLock(core, 'logout');
  const underWay = new Set<Promise<void>>();

  session.watch(({ kind, cause, tab }) => {
    if (kind === 'began' && tab === 'this' && cause !== 'restore') mark.set();
  }, lifetime);

  const isUnderWayElsewhere = async (): Promise<boolean> => (await lock.flags('sent').catch(() => [])).length > 0;

  return {
    isPending: () => Boolean(mark.get()),
    clearPending: () => void mark.set(),
    setPending(record) {
      mark.set(record ? JSON.stringify(disguised(identityOf(core, record))) : (mark.get() ?? 'pending'));
    },
    isAnotherUsers(credentials) {
      const left = parseJson(mark.get());
      if (!isObject(left) || !isObject(left.ids)) return false;
      const found = disguised(identityOf(core, freshRecord(credentials)));
      return compareUsers(left as unknown as Identity, found) === 'different';
    },
    run(tellServer) {
      const ended = new AbortController();
      // A browser that refuses the flag leaves only this tab's sign-ins waiting.
      lock.setFlag('sent', options.requestTimeoutSeconds * 2000, ended.signal).catch(() => undefined);
      const told = tellServer().finally(() => {
        underWay.delete(told);
        ended.abort();
      });
      underWay.add(told);
      return told;
    },
    async finished() {
      await Promise.allSettled(underWay);
      while (!lifetime.aborted && (await isUnderWayElsewhere())) await sleep(POLL_MS);
    },
  };
}

export function loggedOut(): AuthError {
  return new AuthError('session_expired', 'The user has logged out.');
}
