// The flows that go by a link in a mail: sign-in, a forgotten password, and the verification of an address.
import { liveBearerToken } from '../../core/session/record.js';
import type { LoginOptions } from '../../core/sign-in/sign-in.js';
import { readSession, signInIfOffered } from './finish.js';
import { flowNamed, type FlowParts } from './flow-parts.js';
import { mailInput } from './mail-input.js';
import type { Fields, SendOptions } from './step-options.js';
import { runStep, type StepFunction } from './step.js';
import { plainCode } from './typed-code.js';

/** A link's `code` was not typed, and stays as it is. */
function asMailed(fields: Fields, by: 'link' | 'code'): Fields {
  return by === 'code' && typeof fields.code === 'string' ? { ...fields, code: plainCode(fields.code) } : fields;
}

/** Posts a link's fields to a step that may or may not sign in. */
async function redeem(
  { core }: FlowParts,
  step: StepFunction<{ fields: Fields }>,
  fields: Fields,
  options: LoginOptions,
  token?: string,
): Promise<unknown> {
  // New tokens for a session that was kept to this tab must not outlive the tab.
  const { remember = !core.session.get()?.tabOnly, redirect, signal } = options;
  const signIn = core.beginSignIn({ way: 'login', remember, redirect, signal });
  const reply = await runStep(core, step, { fields }, { signals: [signal], signIn, token });
  core.returnPage.markSpent();
  return signInIfOffered(core, signIn, reply);
}

export async function loginWithLink(parts: FlowParts, fields: Fields, options: LoginOptions): Promise<unknown> {
  const { core } = parts;
  const { remember, redirect, signal } = options;
  const step = flowNamed(parts, 'emailLogin').link;
  const signIn = core.beginSignIn({ way: 'login', remember, redirect, signal });
  const reply = await runStep(core, step, { fields }, { signals: [signal], signIn });
  return signIn.complete(await readSession(core, reply, [signal]));
}

export async function requestPasswordReset(
  parts: FlowParts,
  email: string,
  { fields, signal }: SendOptions,
): Promise<unknown> {
  const step = flowNamed(parts, 'passwordReset').request;
  return (await runStep(parts.core, step, mailInput(parts.core, email, fields), { signals: [signal] })).body;
}

export async function resetPassword(parts: FlowParts, fields: Fields, options: LoginOptions): Promise<unknown> {
  const { reset, by } = flowNamed(parts, 'passwordReset');
  return redeem(parts, reset, asMailed(fields, by), options);
}

export async function resendVerification(
  parts: FlowParts,
  email: string,
  { fields, signal }: SendOptions,
): Promise<unknown> {
  const step = flowNamed(parts, 'emailVerification').resend;
  return (await runStep(parts.core, step, mailInput(parts.core, email, fields), { signals: [signal] })).body;
}

export async function verifyEmail(parts: FlowParts, fields: Fields, options: LoginOptions): Promise<unknown> {
  const { session, readiness } = parts.core;
  const { verify, by } = flowNamed(parts, 'emailVerification');
  const renewing = readiness.wait('valid');
  if (renewing) await renewing;
  // Not as an ordinary request of the user: a 401 here speaks of the link, and must not end the session.
  return redeem(parts, verify, asMailed(fields, by), options, liveBearerToken(session.get()));
}
