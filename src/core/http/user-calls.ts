import { AuthError } from '../auth-error.js';
import type { Session } from '../session/session.js';
import type { Upkeep } from '../session/upkeep.js';
import type { Authorizer } from './authorizer.js';

/** Runs one of the plugin's own calls as the signed-in user, under the rules for any other request. */
export type AsUser = <Result>(
  call: (token: string | undefined, signal: AbortSignal | undefined) => Promise<Result>,
) => Promise<Result>;

const statusOf = (outcome: unknown): unknown => outcome instanceof AuthError && outcome.status;

export function createAsUser(session: Session, upkeep: Upkeep, authorizer: Authorizer): AsUser {
  return async (call) => {
    const madeFor = session.get() && session.signal();
    await upkeep.ready();
    const record = session.get();
    if (!record) return call(undefined, undefined);
    // The call is cancelled with the session that it was made for.
    const signal = madeFor ?? session.signal();
    try {
      return await call(record.accessToken, signal);
    } catch (error) {
      const mended =
        statusOf(error) === 401 &&
        (await authorizer.retry({ record, signal }, () => call(session.get()?.accessToken, signal), statusOf));
      if (mended) return mended;
      throw error;
    }
  };
}
