import { AuthError } from '../../core/base/auth-error.js';
import type { Core } from '../../core/core.js';
import type { SessionRecord } from '../../core/session/record.js';
import type { Credentials } from '../../core/session/tokens.js';
import { logOutAtBackend } from '../../core/sign-in/plain-keeper.js';
import type { CookieLogout } from '../renewal/cookie-logout.js';
import type { RenewalOptions } from '../renewal/options.js';
import { isPermanent } from '../renewal/retry-policy.js';
import type { CookieSessionOptions } from './options.js';

const NO_LOGOUT_URL =
  'A cookie session needs logoutUrl. Until the server drops its cookie, a reload signs the user in again.';
const STILL_SIGNED_IN =
  'logoutUrl answered with success, but profileUrl still names the user. Check logoutUrl, logoutMethod and csrf.';

/** Gives the function that has the server end a cookie session, and rejects unless it has. */
export function createServerLogout(
  core: Core<RenewalOptions & CookieSessionOptions>,
  logout: CookieLogout,
  askWhoIsSignedIn: () => Promise<Credentials>,
): (record: SessionRecord | null) => Promise<void> {
  const { options, warn } = core;
  let loggingOut: Promise<void> | undefined;

  async function tellServer(record: SessionRecord | null): Promise<void> {
    const body = options.refreshWith === 'cookie' ? options.refreshBody?.('') : undefined;
    logout.setPending(record);
    try {
      await logOutAtBackend(core, null, body);
    } catch (error) {
      // The reply may only have been unreadable.
      if (await askWhoIsSignedIn().then(() => false, isPermanent)) logout.clearPending();
      throw error;
    }
    // At once, since the page may be left before the check is back.
    logout.clearPending();
    // Many servers answer a logout that they refuse with a page, or with a redirect to one.
    const found = await askWhoIsSignedIn().catch(() => undefined);
    if (!found) return;
    logout.setPending(record);
    if (logout.isAnotherUsers(found)) return logout.clearPending();
    throw new AuthError('http', STILL_SIGNED_IN);
  }

  return async (record) => {
    // A logout that may not visit that page holds in the app, until the user goes to log in.
    if (!options.logoutUrl && options.logoutPageUrl) return logout.setPending(record);
    if (!options.logoutUrl) return void (record && warn(NO_LOGOUT_URL));
    // An app's interceptor may answer the logout's own 401 with another logout, which joins the first.
    if (record || !loggingOut)
      loggingOut = logout.run(() => tellServer(record)).finally(() => (loggingOut = undefined));
    return loggingOut;
  };
}
