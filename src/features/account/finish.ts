// How the reply of a flow's last step becomes a session.
import type { Core } from '../../core/core.js';
import type { BackendReply } from '../../core/http/backend.js';
import { orNoSession } from '../../core/http/failures.js';
import type { Outcome, SignIn } from '../../core/sign-in/sign-in.js';
import { cancellable, type Signals } from './step.js';

/** Reads the session from a reply that its step has accepted, whatever its status. */
export function readSession(core: Core, reply: BackendReply, signals: Signals): Promise<Outcome> {
  return cancellable(core, signals, async (signal) => ({
    tokens: await orNoSession(reply, core.keeperOf(null).read(reply, signal)),
    body: reply.body,
  }));
}

/** Signs in after a reset or a verification, if the backend has. The link is spent by now, so no failure here undoes its success. */
export async function signInIfOffered(core: Core, signIn: SignIn, reply: BackendReply): Promise<unknown> {
  try {
    const tokens = await cancellable(core, [signIn.signal, signIn.plan.signal], (signal) =>
      core.keeperOf(null).readIfOffered(reply, signal),
    );
    if (tokens) await signIn.complete({ tokens, body: reply.body });
    // A confirmed address is news in the profile of a user who was signed in anyway.
    else await core.user.loader()?.ask();
  } catch (error) {
    core.events.report(error);
  }
  return reply.body;
}
