// WebAuthn's two ceremonies: each gets options from the backend, prompts the user, and posts the answer.
import { aborted, AuthError } from '../../core/base/auth-error.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { BackendReply } from '../../core/http/backend.js';
import type { LoginOptions } from '../../core/sign-in/sign-in.js';
import { createSubmitOnce } from '../account/double-submit.js';
import { readSession } from '../account/finish.js';
import type { Flow } from '../account/protocol.js';
import { fieldsIn, runStep, type Signals, type StepFunction } from '../account/step.js';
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

/** Backends keep a challenge for at least this long, which is the shortest time-out that prompts usually get. */
const FRESH_CHALLENGE_MS = 60_000;

function mayHaveExpired({ code, status = 0 }: AuthError, offeredAt: number): boolean {
  return code === 'http' && status < 429 && Date.now() - offeredAt > FRESH_CHALLENGE_MS;
}

export function createCeremonies(core: Core, steps: Flow<PasskeyOptions>): Ceremonies {
  const { options, session, readiness, signInOrder, lifetime } = core;
  /** A browser runs one ceremony at a time. */
  let latest = { control: new AbortController(), isModal: false };
  const submitOnce = createSubmitOnce(() => [latest.control.signal, signInOrder.signal()]);

  // The order of sign-ins knows only this tab's.
  session.watch(({ kind, tab }) => kind === 'began' && tab === 'other' && latest.control.abort(), lifetime);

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

    const offered = await runStep(core, steps.loginOptions, { fields }, { signals });
    const offeredAt = Date.now();
    const response = await waitForUser(signals, (cancel) => promptToSignIn(offered, cancel, { autofill }));
    latest.isModal = true;
    const attempt = begun ?? core.beginSignIn(plan);
    try {
      const input = { fields, response, replies: { options: fieldsIn(offered.body) } };
      const reply = await runStep(core, steps.login, input, { signals: [signal], signIn: attempt });
      return attempt.complete(await readSession(core, reply, [signal]));
    } catch (error) {
      // Autofill can wait longer than a challenge lives. The user has chosen a passkey, so ask again with a new one.
      const asksAgain = autofill && !attempt.superseded.aborted && mayHaveExpired(error as AuthError, offeredAt);
      if (!asksAgain) throw error;
      return signIn({ ...given, autofill: false }, displaced);
    }
  }

  /** Some backends answer 401 to ask for the password again. Where a 401 would end the session, the server is asked first. */
  async function runAsUser<Input>(step: StepFunction<Input>, input: Input, signals: Signals): Promise<BackendReply> {
    const { recheck } = core.keeperOf(session.get());
    try {
      return await runStep(core, step, input, { signals, asUser: true, on401: recheck && 'keep' });
    } catch (error) {
      if ((error as AuthError).status === 401) await recheck?.().catch(() => undefined);
      throw error;
    }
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

    const offered = await runAsUser(steps.registerOptions, { name }, [...signals, displaced]);
    const response = await waitForUser([...signals, displaced], (cancel) => promptToRegister(offered, cancel));
    const input = { name, response, replies: { options: fieldsIn(offered.body) } };
    return (await runAsUser(steps.register, input, signals)).body;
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
