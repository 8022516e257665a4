import type { Guard, Redirect } from '../access/guard.js';
import { aborted } from '../auth-error.js';
import type { Context } from '../context.js';
import { freshRecord, renewedRecord } from '../session/record.js';
import type { Session } from '../session/session.js';
import type { TokenSource } from '../session/token-source.js';
import type { Upkeep } from '../session/upkeep.js';
import type { Finished } from './provider.js';

export interface Completion {
  redirect?: Redirect;
  remember?: boolean;
  /** The name of the `Provider` object that issued the tokens. */
  provider?: string;
}

/** Commits a sign-in, then publishes it, then navigates. Gives the reply's body. */
export type Complete = (finished: Finished, completion: Completion) => unknown;

/** Keeps sign-ins and logouts in the order in which they were asked for, whatever order the replies come in. */
export interface SignIns {
  /** With `links`, the tokens go on the present session, and are dropped if that ends first. */
  begin(way: 'login' | 'signup' | 'authenticate' | 'restore', links?: boolean): Complete;
  /** Makes every sign-in that is under way come to nothing. */
  overtake(): void;
}

export function createSignIns(
  { host, events }: Context,
  session: Session,
  source: TokenSource,
  upkeep: Upkeep,
  guard: Guard,
): SignIns {
  let begun = 0;
  let settled = 0;

  return {
    overtake() {
      settled = ++begun;
    },
    begin(way, links) {
      const turn = ++begun;
      const linkedTo = links && session.get() ? session.signal() : undefined;
      return ({ tokens, body = null }, { redirect, remember, provider }) => {
        const present = session.get();
        if (turn < settled || linkedTo?.aborted) throw aborted();
        const record =
          linkedTo && present && !present.provider
            ? renewedRecord(present, tokens)
            : { ...freshRecord(tokens), provider, tabOnly: remember === false && tokens.accessToken !== '' };
        const from = host.navigation.route();
        settled = turn;
        source.remember(record);
        session.commit(record, way);
        upkeep.start();
        if (way !== 'restore') events.publish(`auth:${way}`, body);
        // A subscriber may have logged out again, or gone to a page of its own choice.
        if (turn === settled) guard.afterSignIn(from !== host.navigation.route() || redirect);
        return body;
      };
    },
  };
}
