// The flows that go by a link in a mail: sign-in, a forgotten password, and the verification of an address.
import { liveBearerToken } from '../../core/session/record.js';
import type { LoginOptions } from '../../core/sign-in/sign-in.js';
import { EMAIL_CODE_VERIFY_URL } from './codes.js';
import { readSession, signInIfOffered } from './finish.js';
import { flowNamed, type FlowParts } from './flow-parts.js';
import type { Fields, Step } from './step-options.js';
import { runStep } from './step.js';

interface LinkStep {
  step: Step<{ fields: Fields }> | undefined;
  url: string;
  token?: string;
}

async function askForMail(
  { core }: FlowParts,
  { step, url }: { step: Step<{ email: string }> | undefined; url: string },
  email: string,
  signal?: AbortSignal,
): Promise<unknown> {
  return (await runStep(core, { step, url, input: { email }, body: { email }, signals: [signal] })).body;
}

/** Posts a link's fields to a step that may or may not sign in. */
async function redeem({ core }: FlowParts, link: LinkStep, fields: Fields, options: LoginOptions): Promise<unknown> {
  // New tokens for a session that was kept to this tab must not outlive the tab.
  const { remember = !core.session.get()?.tabOnly, redirect, signal } = options;
  const signIn = core.beginSignIn({ way: 'login', remember, redirect, signal });
  const reply = await runStep(core, { ...link, input: { fields }, body: fields, signals: [signal], signIn });
  return signInIfOffered(core, signIn, reply);
}

export async function loginWithLink(parts: FlowParts, fields: Fields, options: LoginOptions): Promise<unknown> {
  const { core } = parts;
  const { remember, redirect, signal } = options;
  const step = flowNamed(parts, 'emailLogin').link;
  const signIn = core.beginSignIn({ way: 'login', remember, redirect });
  const signals = [signal];
  const url = EMAIL_CODE_VERIFY_URL;
  const reply = await runStep(core, { step, url, input: { fields }, body: fields, signals, signIn });
  return signIn.complete(await readSession(core, reply, signals));
}

export async function requestPasswordReset(
  parts: FlowParts,
  email: string,
  { signal }: LoginOptions,
): Promise<unknown> {
  const step = flowNamed(parts, 'passwordReset').request;
  return askForMail(parts, { step, url: '/auth/forgot-password' }, email, signal);
}

export async function resetPassword(parts: FlowParts, fields: Fields, options: LoginOptions): Promise<unknown> {
  const step = flowNamed(parts, 'passwordReset').reset;
  return redeem(parts, { step, url: '/auth/reset-password' }, fields, options);
}

export async function resendVerification(parts: FlowParts, email: string, { signal }: LoginOptions): Promise<unknown> {
  const step = flowNamed(parts, 'emailVerification').resend;
  return askForMail(parts, { step, url: '/auth/verify-email/resend' }, email, signal);
}

export async function verifyEmail(parts: FlowParts, fields: Fields, options: LoginOptions): Promise<unknown> {
  const { session, readiness } = parts.core;
  const step = flowNamed(parts, 'emailVerification').verify;
  const renewing = readiness.wait('valid');
  if (renewing) await renewing;
  // Not as an ordinary request of the user: a 401 here speaks of the link, and must not end the session.
  const token = liveBearerToken(session.get());
  return redeem(parts, { step, url: '/auth/verify-email', token }, fields, options);
}
