import type { Destinations, Redirect } from '../access/destinations.js';
import type { PageWatch } from '../access/page-watch.js';
import type { ReturnPage } from '../access/return-page.js';
import { aborted, AuthError } from '../base/auth-error.js';
import type { HookLists } from '../base/hooks.js';
import { anySignal } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import { type BackendReply, expectSuccess } from '../http/backend.js';
import { orNoSession } from '../http/failures.js';
import type { AlarmClock } from '../session/alarm-clock.js';
import type { KeeperOf } from '../session/keeper.js';
import { freshRecord, type SessionRecord } from '../session/record.js';
import type { Session } from '../session/session.js';
import type { Credentials } from '../session/tokens.js';
import type { User } from '../session/user.js';
import type { SignInOrder } from './sign-in-order.js';

/** What every way of signing in takes last. */
export interface LoginOptions {
  /** False keeps the session to this tab. */
  remember?: boolean;
  redirect?: Redirect;
  signal?: AbortSignal;
  /** @internal Hears of a signup that has signed nobody in, and says where that leads, in place of `redirect`. */
  onSignedOut?(outcome: { isUnverified: boolean; mayBeTaken: boolean }): Redirect;
}

/** What a sign-in is for. */
export interface SignInPlan extends LoginOptions {
  /** The reason of the change, and the event that is published. */
  way: 'login' | 'signup' | 'authenticate' | 'restore';
  /** The tokens go on the present session, if there is one. */
  links?: boolean;
  /** It is made for the present user, as a link or a step-up is, or for there being none. It ends when that changes. */
  forPresentUser?: boolean;
  /** Unless `redirect` says otherwise, the user stays on their page, if that is not one for signing in. */
  stays?: boolean;
  /** The name of the `Provider` object that issues the tokens. */
  provider?: string;
  /** What was posted, for a backend that wants it again with a second step. */
  credentials?: object | string;
}

/** What a sign-in has got: the session's credentials, and what its call resolves with. */
export interface Outcome {
  tokens: Credentials;
  body?: unknown;
}

/** One sign-in that is under way. */
export interface SignIn {
  plan: SignInPlan;
  /** Aborts when another sign-in begins, or at a logout. */
  superseded: AbortSignal;
  /** Aborts when it can succeed no more: at a logout in any tab, the success of a later one, or the end of its user's session. */
  signal: AbortSignal;
  /** Shows a backend's reply to the features, any of which may throw to stop the sign-in. */
  show(reply: BackendReply): void;
  /** Shows a backend's reply, and throws unless it is a success. */
  accept(reply: BackendReply): void;
  /** Accepts a backend's reply, and reads the session from it. */
  read(reply: BackendReply, signal?: AbortSignal): Promise<Outcome>;
  /** Commits the session, waits for its profile, publishes it, then navigates. Gives the outcome's body. */
  complete(outcome: Outcome, overrides?: LoginOptions): Promise<unknown>;
}

export interface SignInHook {
  /** Sees the plan of any sign-in, and may fill in what its caller has left open. */
  signInBegins?(plan: SignInPlan): void;
  /** Sees a backend's reply to any sign-in, of any status. It throws to stop the sign-in, which it may complete later. */
  signInReply?(reply: BackendReply, signIn: SignIn): void;
}

export type BeginSignIn = (plan: SignInPlan) => SignIn;

interface Parts {
  session: Session;
  user: User;
  keeperOf: KeeperOf;
  alarms: AlarmClock;
  destinations: Destinations;
  returnPage: ReturnPage;
  pageWatch: PageWatch;
  signInOrder: SignInOrder;
  hooks: HookLists<SignInHook>;
}

export function createBeginSignIn({ host, events }: Context, parts: Parts): BeginSignIn {
  const { session, user, keeperOf, alarms, destinations, returnPage, pageWatch, signInOrder, hooks } = parts;

  return (plan) => {
    // The user is on their way to a logout page.
    if (destinations.isHeld()) throw aborted();
    for (const see of hooks.signInBegins) see(plan);
    const { way, provider } = plan;
    const turn = signInOrder.take();
    const madeFor = session.get();
    const signal = anySignal(turn.outdated, plan.forPresentUser ? session.signal() : undefined);

    function recordOf(tokens: Credentials, remember: boolean | undefined): SessionRecord {
      const present = session.get();
      const linkedTo = plan.links && madeFor ? present : null;
      // The backend may have signed in to another account, which has that provider already.
      if (linkedTo && !linkedTo.provider) return session.renewed(linkedTo, tokens, { isProved: false });
      // How long a session without a token lasts is the server's choice.
      const tabOnly = (remember ?? !linkedTo?.tabOnly) === false && Boolean(tokens.accessToken);
      return { ...freshRecord(tokens), provider, tabOnly };
    }

    const signIn: SignIn = {
      plan,
      signal,
      superseded: turn.superseded,
      show(reply) {
        for (const see of hooks.signInReply) see(reply, signIn);
      },
      accept(reply) {
        signIn.show(reply);
        expectSuccess(reply);
      },
      async read(reply, cancel = anySignal(signal, plan.signal)) {
        signIn.accept(reply);
        return { tokens: await orNoSession(reply, keeperOf(null).read(reply, cancel)), body: reply.body };
      },
      async complete({ tokens, body = null }, { remember = plan.remember, redirect = plan.redirect } = {}) {
        const record = recordOf(tokens, remember);
        if (signal.aborted) throw aborted();
        let from = host.navigation.route();
        turn.settle();
        events.hold(signIn);
        try {
          session.commit(record, way);
          alarms.start();
          const loader = way !== 'restore' && user.loader();
          if (loader) {
            const era = session.signal();
            await loader.load();
            if (turn.outdated.aborted || (era.aborted && session.get())) throw aborted();
            if (!session.get())
              throw new AuthError(
                'session_expired',
                "The profile's address refused the new session. Check authHeader and authToken.",
              );
            from = host.navigation.route();
          }
        } finally {
          events.release(signIn);
        }
        if (way !== 'restore') events.publish(`auth:${way}`, body);
        // A subscriber may have logged out again, or gone to a page of its own choice.
        const hasMoved = from !== host.navigation.route();
        const stays = plan.stays && (from === null || !returnPage.isForSigningIn(from));
        if (!turn.outdated.aborted) pageWatch.afterSignIn(hasMoved || redirect || stays);
        return body;
      },
    };
    return signIn;
  };
}
