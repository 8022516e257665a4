// The flows in which the user types a code: a second factor, and sign-in by mail.
import { AuthError } from '../../core/base/auth-error.js';
import type { BackendReply } from '../../core/http/backend.js';
import type { LoginOptions, SignIn } from '../../core/sign-in/sign-in.js';
import type { Waiting } from './challenges.js';
import { readSession } from './finish.js';
import { flowNamed, type FlowParts } from './flow-parts.js';
import { mailInput } from './mail-input.js';
import type { SendOptions } from './step-options.js';
import { fieldsIn, runStep, type StepRun, withFields } from './step.js';

export interface VerifyCodeOptions extends LoginOptions {
  /** The code is a recovery code. */
  recovery?: boolean;
  /** Which of the backend's kinds of second factor it is. */
  method?: string;
  /** More fields for the request, such as one that trusts this device. */
  fields?: object;
  /** The address that the code was mailed to, for when a reload has lost the challenge. */
  email?: string;
}

function noChallenge(parts: FlowParts): never {
  if (!parts.flows.emailLogin) flowNamed(parts, 'twoFactor');
  throw new AuthError('session_expired', 'No sign-in is waiting for a code. It has ended, or the page was reloaded.');
}

function mailCode(parts: FlowParts, email: string, { fields, signal }: SendOptions): Promise<BackendReply> {
  const { core, challenges } = parts;
  const signals = [signal, challenges.signal(), core.signInOrder.signal()];
  return runStep(core, flowNamed(parts, 'emailLogin').send, mailInput(parts.core, email, fields), { signals });
}

export async function sendLoginCode(
  parts: FlowParts,
  email: string,
  options: LoginOptions & SendOptions,
): Promise<unknown> {
  const { remember, redirect } = options;
  const reply = await mailCode(parts, email, options);
  // Only now, so that a refused request leaves the challenge of an earlier code alone.
  const signIn = parts.core.beginSignIn({ way: 'login', remember, redirect });
  parts.challenges.open({ kind: 'emailCode', signIn, email, replies: { send: fieldsIn(reply.body) } }, reply);
  return reply.body;
}

export async function sendCode(
  parts: FlowParts,
  method: string | undefined,
  { fields, signal }: SendOptions,
): Promise<unknown> {
  const { core, challenges } = parts;
  const waiting = challenges.current() ?? noChallenge(parts);
  const { body } = await (waiting.kind === 'emailCode'
    ? mailCode(parts, waiting.email, { fields, signal })
    : runStep(
        core,
        flowNamed(parts, 'twoFactor').send,
        withFields({ credentials: waiting.credentials, replies: waiting.replies, method }, fields),
        { signals: [signal, challenges.signal()], onRefusal: waiting.signIn.show },
      ));
  waiting.replies.send = fieldsIn(body);
  return body;
}

function checkCode(
  parts: FlowParts,
  waiting: Waiting,
  code: string,
  options: VerifyCodeOptions,
  run: StepRun,
): Promise<BackendReply> {
  const fields = fieldsIn(options.fields);
  if (waiting.kind === 'twoFactor') {
    const { recovery = false, method } = options;
    const flow = flowNamed(parts, 'twoFactor');
    if (recovery && !flow.recovery)
      throw new AuthError('config', 'account.twoFactor.recovery is false, so the backend has no recovery codes.');
    const input = { credentials: waiting.credentials, replies: waiting.replies, method, fields, recovery, code };
    return runStep(parts.core, flow.verify, input, run);
  }
  const { email = waiting.email } = options;
  const input = { replies: waiting.replies, fields, email, code };
  return runStep(parts.core, flowNamed(parts, 'emailLogin').verify, input, run);
}

/** After a reload, the address is all that is left of a sign-in by mail. */
function resumed(parts: FlowParts, email: string | undefined): Waiting {
  if (!email) return noChallenge(parts);
  flowNamed(parts, 'emailLogin');
  return { kind: 'emailCode', signIn: parts.core.beginSignIn({ way: 'login' }), email, replies: {} };
}

/** Changes the plan itself, since a mailed code may lead to a second factor, which finishes the same sign-in. */
function adopt({ plan }: SignIn, { remember = plan.remember, redirect = plan.redirect }: LoginOptions): void {
  Object.assign(plan, { remember, redirect });
}

export async function verifyCode(parts: FlowParts, code: string, options: VerifyCodeOptions): Promise<unknown> {
  const { core, challenges } = parts;
  const waiting = challenges.current() ?? resumed(parts, options.email);
  const { signIn } = waiting;
  adopt(signIn, options);
  const signals = [options.signal, challenges.signal(), signIn.superseded];
  const reply = await checkCode(parts, waiting, code, options, { signals, signIn });
  const outcome = await readSession(core, reply, signals);
  challenges.end();
  return signIn.complete(outcome);
}
