import { aborted, AuthError, detailsOf } from '../../core/base/auth-error.js';
import { isText } from '../../core/config/checks.js';
import type { Core } from '../../core/core.js';
import type { BackendReply } from '../../core/http/backend.js';
import type { SignIn } from '../../core/sign-in/sign-in.js';
import type { Challenges, Waiting } from './challenges.js';
import type { TwoFactorOptions } from './options.js';
import type { Flow } from './protocol.js';
import { fieldsIn, refusal } from './step.js';

export function methodsOf(waiting: Waiting | undefined, flow: Flow<TwoFactorOptions> | undefined): string[] {
  const listed = waiting?.kind === 'twoFactor' && flow?.methods(waiting.replies.login);
  return Array.isArray(listed) ? [...new Set(listed.filter(isText))] : [];
}

/** The hook that stops any sign-in whose reply asks for a second factor. */
export function stopAtChallenge(
  { events }: Core,
  challenges: Challenges,
  { isChallenge, isOver }: Flow<TwoFactorOptions>,
): (reply: BackendReply, signIn: SignIn) => void {
  return (reply, signIn) => {
    const { source, response } = reply;
    const body = reply.body ?? {};
    const waiting = challenges.current();
    const answersChallenge = waiting?.kind === 'twoFactor' && waiting.signIn === signIn;

    if (answersChallenge && isOver(body, response)) {
      challenges.end();
      const message = `${source} has ended the challenge. Sign in again.`;
      throw new AuthError('session_expired', message, detailsOf(response, reply.body));
    }
    if (!isChallenge(body, response)) return;
    if (answersChallenge) {
      // A backend may hand out a new challenge with each wrong code.
      Object.assign(waiting.replies.login, fieldsIn(body));
      throw refusal(reply);
    }
    if (signIn.superseded.aborted) throw aborted();

    const posted = signIn.plan.credentials;
    const credentials = fieldsIn(typeof posted === 'string' ? new URLSearchParams(posted) : posted);
    const shown = challenges.open(
      { kind: 'twoFactor', signIn, credentials, replies: { login: fieldsIn(body) } },
      reply,
    );
    const message = `${source} asks for a second factor. Finish the sign-in with Account.verifyCode.`;
    throw events.expect(new AuthError('second_factor', message, { status: response.status, body: shown.body }));
  };
}
