import type { Redirect } from '../access/destinations.js';
import type { PageWatch } from '../access/page-watch.js';
import { AuthError } from '../base/auth-error.js';
import { randomText } from '../base/random.js';
import type { Context } from '../config/context.js';
import type { AlarmClock } from '../session/alarm-clock.js';
import { compareUsers, identityOf } from '../session/identity.js';
import { hasExpired } from '../session/lifetime.js';
import { FOUND_PREFIX, foundRecord } from '../session/record.js';
import type { Session } from '../session/session.js';
import { findTokens, type Reply, type Tokens } from '../session/tokens.js';
import type { SignInOrder } from './sign-in-order.js';
import type { BeginSignIn, LoginOptions } from './sign-in.js';

/** Signs in with what the app has got by itself. */
export interface OwnTokens {
  /** Takes tokens of unknown age. */
  setTokens(tokens: Tokens, redirect?: Redirect): void;
  /** Puts the tokens in the reply to a change of the account, if it has any, on the present session. Tells whether it did. */
  continueSession(reply: Reply): boolean;
  /** Takes the parsed body of a login reply that has just come. */
  setSession(body: unknown, options?: LoginOptions | null): Promise<unknown>;
}

interface Parts {
  session: Session;
  alarms: AlarmClock;
  pageWatch: PageWatch;
  signInOrder: SignInOrder;
  beginSignIn: BeginSignIn;
}

export function createOwnTokens(
  context: Context,
  { session, alarms, pageWatch, signInOrder, beginSignIn }: Parts,
): OwnTokens {
  const { options, events } = context;
  return {
    setTokens(tokens, redirect) {
      const present = session.get();
      const record = foundRecord(tokens, present?.clockOffset);
      if (hasExpired(record)) {
        // Apps pass on whatever token they have kept, and aurelia-auth never threw for an old one.
        events.report(
          new AuthError(
            'token_invalid',
            "The token given to setToken has expired by this device's clock. For a new one, use setSession.",
          ),
        );
        return;
      }
      signInOrder.cancelAll();
      // The same token again must not cost the session its refresh token.
      if (present?.accessToken !== tokens.accessToken) {
        // An app that rolls its user's token by itself must not cancel that user's calls.
        const continues = present && compareUsers(identityOf(context, present), identityOf(context, record)) === 'same';
        const lineage = continues
          ? { id: present.id, serial: present.serial + 1 }
          : { id: FOUND_PREFIX + randomText() };
        session.commit({ ...record, ...lineage, tabOnly: present?.tabOnly }, 'setToken');
      }
      alarms.start();
      pageWatch.afterSignIn(redirect);
    },
    continueSession(reply) {
      const present = session.get();
      // Another party's tokens are not the backend's to replace, and a cookie session has none.
      const tokens = present?.accessToken && !present.provider && findTokens(reply, options);
      if (tokens) session.commit(session.renewed(present, tokens, { isProved: true }), 'refresh');
      return Boolean(tokens);
    },
    async setSession(body, loginOptions) {
      const signIn = beginSignIn({ ...loginOptions, way: 'login' });
      return signIn.complete(await signIn.read({ source: 'setSession', body, response: new Response() }));
    },
  };
}
