// Until the server has dropped its cookie, a reload would sign the user in again. So a logout is pending till then.
import { AuthError } from '../../core/base/auth-error.js';
import type { Context } from '../../core/config/context.js';
import { storedValue, type StoredValue } from '../../core/session/storage-keys.js';

export function pendingLogout({ options }: Context): StoredValue {
  return storedValue(options, 'logout');
}

/** Runs the call that drops the cookie. The logout stays pending unless that succeeds. */
export async function logOutOfCookie(context: Context, tellServer: () => Promise<void>): Promise<void> {
  pendingLogout(context).set('pending');
  await tellServer();
  if (context.options.logoutUrl) pendingLogout(context).set();
}

/** Before a restore: finishes a pending logout, and then refuses the restore. */
export async function refuseIfLoggedOut(context: Context, signOut: () => Promise<void>): Promise<void> {
  if (!pendingLogout(context).get()) return;
  await signOut();
  throw new AuthError('session_expired', 'The user has logged out.');
}
