import { isWebAddress } from '../../core/base/address.js';
import { AuthError, detailsOf } from '../../core/base/auth-error.js';
import { meaningOf } from '../../core/base/failure.js';
import { isObject, valueAt } from '../../core/base/json.js';
import type { Claims } from '../../core/base/jwt.js';
import type { Core } from '../../core/core.js';
import type { Call } from '../../core/http/backend.js';
import { profileIds } from '../../core/session/identity.js';
import type { Keeper } from '../../core/session/keeper.js';
import { freshRecord, type SessionRecord } from '../../core/session/record.js';
import type { Credentials } from '../../core/session/tokens.js';
import { userIn } from '../../core/session/user.js';
import { type CookieLogout, loggedOut } from '../renewal/cookie-logout.js';
import type { LogoutVisit } from '../renewal/logout-visit.js';
import type { RenewalOptions } from '../renewal/options.js';
import type { CookieSessionOptions } from './options.js';
import { createServerLogout } from './server-logout.js';

const NO_COOKIE =
  " If the sign-in was right, the browser has not kept its cookie: check SameSite, Secure and the server's CORS credentials.";

function meansNobody({ code, status }: AuthError): boolean {
  return code === 'session_expired' || status === 401 || status === 403;
}

/** The keeper of a session that lives in the server's cookie. `profileUrl` tells who is signed in. */
export function createCookieKeeper(
  core: Core<RenewalOptions & CookieSessionOptions>,
  logout: CookieLogout,
  logoutVisit: LogoutVisit,
): (record: SessionRecord | null) => Keeper {
  const { options, session, backend } = core;
  const signOut = createServerLogout(core, logout, askWhoIsSignedIn);
  /** Counts the requests for the profile, so that a slow reply cannot undo a later one. */
  let asked = 0;
  let answered = 0;

  async function askWhoIsSignedIn(call: Call = {}): Promise<Credentials> {
    const { source, body } = await backend.call(options.profileUrl, call);
    const claims = userIn(options, body);
    if (claims) return { claims };
    throw new AuthError(
      'session_expired',
      `${source} names no user. In a cookie session, profileUrl must answer with a JSON object, under any responseUserProp.`,
    );
  }

  /** The cookie of a logout that failed signs nobody in. */
  const isLeftOver = (found: Credentials): boolean => logout.isPending() && !logout.isAnotherUsers(found);

  function isNamedIn(change: object, user: Claims): boolean {
    const sent = JSON.stringify(change).toLowerCase();
    const [bestId] = Object.values(profileIds(core, user));
    return Boolean(bestId) && sent.includes(JSON.stringify(bestId).toLowerCase());
  }

  /** The profile is the truth about the session: it may begin one, change its claims, or end it. */
  async function recheck(change?: object): Promise<unknown> {
    const era = session.signal();
    const place = (asked += 1);
    const wasLoggedOut = logout.isPending();
    const { body, isForeign } = await backend.call(options.profileUrl, { asUser: true });
    const record = session.get();
    if (era.aborted || isForeign || place < answered) return body;
    answered = place;
    const claims = userIn(options, body);
    if (claims) {
      const found = { claims };
      const hasChanged = record && JSON.stringify(claims) !== JSON.stringify(record.claims);
      // A user who is known by a name alone is still themselves under the one that they have just chosen.
      const isProved = change !== undefined && isNamedIn(change, claims);
      if (hasChanged) session.commit(session.renewed(record, found, { isProved }), 'refresh');
      if (!record && (!wasLoggedOut || logout.isAnotherUsers(found))) session.commit(freshRecord(found), 'restore');
    } else if (record && (!body || isObject(body))) {
      session.end('expired');
    }
    return body;
  }

  const read: Keeper['read'] = async ({ source, body, response }, signal) => {
    // With no token to miss, the profile of a user who was already signed in would pass for success.
    if (valueAt(body, 'success') === false)
      throw new AuthError('http', `${source} answered success: false.`, detailsOf(response, body));
    // So it would where a server refuses by a redirect to its own page.
    if (response.redirected && (session.get() || logout.isPending()) && meaningOf(response)?.reason)
      throw new AuthError('http', `${source} answered with a refusal.`, detailsOf(response, body));
    const era = session.get() && session.signal();
    return askWhoIsSignedIn({ signal }).catch((error: AuthError) => {
      if (meansNobody(error)) error.message += NO_COOKIE;
      // The cookie may be another user's by now, so the last one's page must not go on with it.
      const giveUp = (): void => void (era && !era.aborted && session.end('expired'));
      if (error.code !== 'aborted') giveUp();
      else if (era && !era.aborted) recheck().catch(giveUp);
      throw error;
    });
  };

  const readIfOffered: Keeper['readIfOffered'] = async (reply, signal) => {
    try {
      // The profile of a user who was signed in anyway is no new login, but it may have changed.
      if (session.get()) return void (await recheck());
      const found = await read(reply, signal);
      return isLeftOver(found) ? undefined : found;
    } catch (error) {
      if (meansNobody(error as AuthError)) return undefined;
      throw error;
    }
  };

  async function restore(signal: AbortSignal): Promise<Credentials> {
    // A logout may end while the profile is on its way, and make that outdated.
    await logout.finished();
    if (options.logoutPageUrl) await logoutVisit.finished(signal);
    const found = await askWhoIsSignedIn({ signal, unlimited: true }).catch((error: AuthError) => {
      if (meansNobody(error)) logout.clearPending();
      throw error;
    });
    if (!isLeftOver(found)) return found;
    await signOut(null);
    throw loggedOut();
  }

  const beforeSignIn: Keeper['beforeSignIn'] = async ({ actsOnAccount }) => {
    await logout.finished();
    if (options.logoutPageUrl) await logoutVisit.finished(core.lifetime);
    // The server would take the cookie that is left for the account to link to.
    if (actsOnAccount && logout.isPending() && !session.get()) await signOut(null);
  };

  function visitLogoutPage(): Promise<void> {
    const user = core.user.get() ?? {};
    return logoutVisit.run(async () => {
      const address = backend.addressOf(options.logoutPageUrl?.(user) ?? '');
      if (isWebAddress(address)) return address;
      throw new AuthError('config', 'logoutPageUrl must give a path, or an http or https address.');
    });
  }

  return (record) => ({
    scope: 'browser',
    storage: 'memory',
    beforeSignIn,
    read,
    readIfOffered,
    getUser: () => recheck(),
    recheck,
    endsAt401: () => true,
    mayLeave: Boolean(options.logoutPageUrl),
    signOut: ({ stay }) => (record && options.logoutPageUrl && !stay ? visitLogoutPage() : signOut(record)),
    renewal: record
      ? undefined
      : { source: options.profileUrl.replace(/[?#].*/, ''), byCookie: true, request: restore },
  });
}
