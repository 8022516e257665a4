// WebAuthn's two ceremonies: each gets options from the backend, prompts the user, and posts the answer.
import { aborted, AuthError } from '../../core/base/auth-error.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { LoginOptions } from '../../core/sign-in/sign-in.js';
import { createSubmitOnce } from '../account/double-submit.js';
import { readSession } from '../account/finish.js';
import { fieldsIn, runStep, type Signals } from '../account/step.js';
import type { PasskeyOptions } from './options.js';
import { expectAutofill, expectSupport, promptToRegister, promptToSignIn } from './prompt.js';

export interface PasskeySignInOptions extends LoginOptions {
  /** Offers passkeys in the browser's autofill, in place of a prompt. */
  autofill?: boolean;
  /** More fields for both requests, such as the user's name. */
  fields?: object;
}

export interface Ceremonies {
  signIn(options: PasskeySignInOptions): Promise<unknown>;
  register(name: string | undefined, signal: AbortSignal | undefined): Promise<unknown>;
}

export function createCeremonies(core: Core, steps: PasskeyOptions): Ceremonies {
  const { options, session, readiness, signInOrder, lifetime } = core;
  /** A browser runs one ceremony at a time. */
  let latest = { control: new AbortController(), isModal: false };
  const submitOnce = createSubmitOnce(() => [latest.control.signal, signInOrder.signal()]);

  // The order of sign-ins knows only this tab's.
  session.watch(({ reason }) => reason === 'external' && latest.control.abort(), lifetime);

  /** Runs a ceremony in place of the one before. Autofill, which the user has not asked for, displaces no prompt. */
  async function alone(autofill: boolean, ceremony: (displaced: AbortSignal) => Promise<unknown>): Promise<unknown> {
    if (autofill && latest.isModal) throw aborted();
    latest.control.abort();
    const own = (latest = { control: new AbortController(), isModal: !autofill });
    return ceremony(own.control.signal).finally(() => (own.isModal = false));
  }

  function waitForUser(signals: Signals, prompt: (signal: AbortSignal) => Promise<object>): Promise<object> {
    const limit = timeLimit(options, 'signInTimeoutSeconds', 'The user');
    // Autofill is on offer for as long as the page is.
    if (!latest.isModal) limit.seconds = Infinity;
    return withTimeLimit(limit, [...signals, lifetime], prompt);
  }

  async function signIn(given: PasskeySignInOptions, displaced: AbortSignal): Promise<unknown> {
    const { autofill, remember, redirect, signal } = given;
    const fields = fieldsIn(given.fields);
    const plan = { way: 'login', remember, redirect } as const;
    if (!autofill) expectSupport();
    // Autofill counts as a sign-in only once the user has picked a passkey.
    const begun = autofill ? undefined : core.beginSignIn(plan);
    const signals = [signal, displaced, signInOrder.signal()];
    if (autofill) await expectAutofill();

    const offered = await runStep(core, {
      step: steps.loginOptions,
      input: { fields },
      url: '/auth/passkeys/login/options',
      body: given.fields && fields,
      signals,
    });
    const response = await waitForUser(signals, (cancel) => promptToSignIn(offered, cancel, { autofill }));
    latest.isModal = true;
    const attempt = begun ?? core.beginSignIn(plan);
    const reply = await runStep(core, {
      step: steps.login,
      input: { fields, response, replies: { options: fieldsIn(offered.body) } },
      url: '/auth/passkeys/login',
      body: { ...fields, response },
      signals: [signal],
      signIn: attempt,
    });
    return attempt.complete(await readSession(core, reply, [signal]));
  }

  async function register(
    name: string | undefined,
    signal: AbortSignal | undefined,
    displaced: AbortSignal,
  ): Promise<unknown> {
    expectSupport();
    await readiness.wait('valid');
    if (!session.get()) throw new AuthError('session_expired', 'Only a signed-in user can register a passkey.');
    // A passkey that was made for one user must not be posted as the next.
    const signals = [signal, session.signal()];

    const offered = await runStep(core, {
      step: steps.registerOptions,
      input: { name },
      url: '/auth/passkeys/register/options',
      signals: [signal, displaced],
      asUser: true,
    });
    const response = await waitForUser([...signals, displaced], (cancel) => promptToRegister(offered, cancel));
    const reply = await runStep(core, {
      step: steps.register,
      input: { name, response, replies: { options: fieldsIn(offered.body) } },
      url: '/auth/passkeys/register',
      body: { response, name },
      signals: [signal],
      asUser: true,
    });
    return reply.body;
  }

  return {
    signIn: (given) =>
      submitOnce(['signIn', given], given.signal, () =>
        alone(Boolean(given.autofill), (displaced) => signIn(given, displaced)),
      ),
    register: (name, signal) =>
      submitOnce(['register', name], signal, () => alone(false, (displaced) => register(name, signal, displaced))),
  };
}
