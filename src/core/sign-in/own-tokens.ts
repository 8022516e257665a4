import type { Redirect } from '../access/destinations.js';
import type { Guard } from '../access/guard.js';
import { AuthError } from '../base/auth-error.js';
import { randomText } from '../base/random.js';
import type { Context } from '../config/context.js';
import type { AlarmClock } from '../session/alarm-clock.js';
import { hasExpired } from '../session/lifetime.js';
import { compareUsers, FOUND_PREFIX, foundRecord } from '../session/record.js';
import type { Session } from '../session/session.js';
import type { Tokens } from '../session/tokens.js';
import type { SignInOrder } from './sign-in-order.js';
import type { BeginSignIn, LoginOptions } from './sign-in.js';

/** Signs in with what the app has got by itself. */
export interface OwnTokens {
  /** Takes tokens of unknown age. */
  setTokens(tokens: Tokens, redirect?: Redirect): void;
  /** Takes the parsed body of a login reply that has just come. */
  setSession(body: unknown, options?: LoginOptions | null): Promise<unknown>;
}

interface Parts {
  session: Session;
  alarms: AlarmClock;
  guard: Guard;
  signInOrder: SignInOrder;
  beginSignIn: BeginSignIn;
}

export function createOwnTokens(
  { events }: Context,
  { session, alarms, guard, signInOrder, beginSignIn }: Parts,
): OwnTokens {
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
        const continues = present && compareUsers(present, record) === 'same';
        const identity = continues
          ? { id: present.id, serial: present.serial + 1 }
          : { id: FOUND_PREFIX + randomText() };
        session.commit({ ...record, ...identity, tabOnly: present?.tabOnly }, 'setToken');
      }
      alarms.start();
      guard.afterSignIn(redirect);
    },
    async setSession(body, options) {
      const signIn = beginSignIn({ ...options, way: 'login' });
      return signIn.complete(await signIn.read({ source: 'setSession', body, response: new Response() }));
    },
  };
}
