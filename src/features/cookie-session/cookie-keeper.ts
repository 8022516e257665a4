import { AuthError, detailsOf } from '../../core/base/auth-error.js';
import { isObject, valueAt } from '../../core/base/json.js';
import type { Core } from '../../core/core.js';
import type { Call } from '../../core/http/backend.js';
import type { Keeper } from '../../core/session/keeper.js';
import { freshRecord, renewedRecord, type SessionRecord } from '../../core/session/record.js';
import type { Credentials } from '../../core/session/tokens.js';
import { logOutOfCookie, pendingLogout, refuseIfLoggedOut } from '../renewal/cookie-logout.js';
import type { RenewalOptions } from '../renewal/options.js';
import { logOutAtBackend } from '../../core/sign-in/plain-keeper.js';
import { isRefusal } from '../renewal/retry-policy.js';

/** The keeper of a session that lives in the server's cookie. `profileUrl` tells who is signed in. */
export function createCookieKeeper(core: Core<RenewalOptions>): (record: SessionRecord | null) => Keeper {
  const { options, session, backend } = core;
  let loggingOut: Promise<void> | undefined;

  async function askWhoIsSignedIn(call: Call = {}): Promise<Credentials> {
    const { source, body } = await backend.call(options.profileUrl, call);
    if (isObject(body)) return { claims: body };
    throw new AuthError(
      'session_expired',
      `${source} names no user. In a cookie session, profileUrl must answer with a JSON object.`,
    );
  }

  async function tellServer(): Promise<void> {
    if (!options.logoutUrl) return;
    const body = options.refreshWith === 'cookie' ? options.refreshBody?.('') : undefined;
    try {
      await logOutOfCookie(core, () => logOutAtBackend(core, null, body));
    } catch (error) {
      // The reply may only have been unreadable, and a pending logout would end the next login on the server's own page.
      const isLoggedOut = await askWhoIsSignedIn().then(() => false, isRefusal);
      if (isLoggedOut) pendingLogout(core).set();
      throw error;
    }
  }

  /** An app's interceptor may answer the logout's own 401 with another logout, which joins the first. */
  function signOut(record: SessionRecord | null): Promise<void> {
    if (record || !loggingOut) loggingOut = tellServer().finally(() => (loggingOut = undefined));
    return loggingOut;
  }

  /** The profile is the truth about the session: it may begin one, change its claims, or end it. */
  async function getUser(): Promise<unknown> {
    const era = session.signal();
    const wasLoggedOut = pendingLogout(core).get();
    const { body, isForeign } = await backend.call(options.profileUrl, { asUser: true });
    const record = session.get();
    if (era.aborted || isForeign) return body;
    if (isObject(body)) {
      const hasChanged = record && JSON.stringify(body) !== JSON.stringify(record.claims);
      if (hasChanged) session.commit(renewedRecord(record, { claims: body }), 'refresh');
      if (!record && !wasLoggedOut) session.commit(freshRecord({ claims: body }), 'restore');
    } else if (record && !body) {
      session.end('expired');
    }
    return body;
  }

  const read: Keeper['read'] = async ({ source, body, response }, signal) => {
    // With no token to miss, the profile of a user who was already signed in would pass for success.
    if (valueAt(body, 'success') === false)
      throw new AuthError('http', `${source} answered success: false.`, detailsOf(response, body));
    return askWhoIsSignedIn({ signal });
  };

  async function restore(signal: AbortSignal): Promise<Credentials> {
    await refuseIfLoggedOut(core, () => signOut(null));
    return askWhoIsSignedIn({ signal, unlimited: true });
  }

  return (record) => ({
    tokenless: true,
    read,
    getUser,
    signOut: () => signOut(record),
    renewal: record ? undefined : { source: options.profileUrl.replace(/[?#].*/, ''), request: restore },
  });
}
