// Runs the steps that read and change the signed-in user's account, and looks after the session around them.
import { AuthError, explain, missingFeature } from '../../../core/base/auth-error.js';
import type { FailureReason } from '../../../core/base/failure.js';
import { valueAt } from '../../../core/base/json.js';
import type { Core } from '../../../core/core.js';
import type { BackendReply } from '../../../core/http/backend.js';
import { partsWithUser } from '../../../core/session/change.js';
import { userIn } from '../../../core/session/user.js';
import type { Fields } from '../step-options.js';
import { cancellable, fieldsIn, runStep } from '../step.js';
import type { ListedSession, ManageInput } from './options.js';
import type { Arguments, ManagedParts, ManagedStep } from './steps.js';

export type StepName =
  | 'profile'
  | 'password'
  | 'email'
  | `twoFactor.${keyof NonNullable<ManagedParts['twoFactor']>}`
  | `passkeys.${keyof NonNullable<ManagedParts['passkeys']>}`
  | `sessions.${keyof NonNullable<ManagedParts['sessions']>}`
  | 'deleteAccount';

export interface Manager {
  /** Resolves with the reply, in the step's shape. */
  manage(name: StepName, given: Arguments): Promise<unknown>;
  /** Shows the backend the password again. */
  confirmIdentity(password: string, signal?: AbortSignal): Promise<unknown>;
  /** Whether that can be done: the step is on, and the user has a password. */
  confirmsIdentity(): boolean;
  /** All that is known of the user, with the profile that `loadUser` got in an app that loads none by itself. */
  user(): Fields;
  loadUser(): Promise<void>;
  /** Does what was put off while the user was shown a secret. */
  catchUp(): Promise<void>;
}

/** What is kept between the calls of one user, in memory alone. */
interface Memory extends ManageInput {
  /** Ends when they log out or give way to another. */
  life: AbortController;
  /** The session that the last list marked as current. */
  currentId?: string;
  /** What the last change has left to do: to load the user again, and perhaps to renew first. */
  owed?: 'renewal' | 'user';
  /** The name or address that it has sent. */
  sent?: object;
}

/** After these the token's claims may be outdated, and some backends no longer take the session's refresh token. */
const CHANGES_ACCOUNT = /^(profile|password|email|twoFactor\.(?!get))/;

/** What a 401 means to a request with these arguments, if they hold a secret that can be wrong. */
function wrongSecret({ current, password, code, proof }: Arguments): FailureReason | undefined {
  if (code || proof?.code) return 'wrong_code';
  return current || password || proof?.password ? 'wrong_credentials' : undefined;
}

const freshMemory = (): Memory => ({ user: {}, replies: {}, life: new AbortController() });

const noSession = (): AuthError =>
  new AuthError('session_expired', 'This call needs a session, and nobody is signed in.');

export function createManager(core: Core, parts: ManagedParts, confirmStep: ManagedStep | undefined): Manager {
  const { session, readiness, profile } = core;
  let memory = freshMemory();
  session.watch((change) => {
    if (change.kind !== 'continued') memory.currentId = memory.owed = undefined;
  }, core.lifetime);
  core.pageWatch.watch((change) => {
    // A user who signs in again can go on with what they had begun.
    if (!partsWithUser(change)) return;
    memory.life.abort();
    memory = freshMemory();
  }, core.lifetime);

  const user = (): Fields => ({ ...core.user.get(), ...memory.user });

  /** The 401 may have been for the session after all, which a request without the secret finds out. */
  async function explain401(error: AuthError, reason: FailureReason | undefined): Promise<AuthError> {
    const before = session.get();
    if (!before) return noSession();
    const era = session.signal();
    await cancellable(core, [era], () => profile.get()).catch(() => undefined);
    if (era.aborted) return noSession();
    if (error.reason) return error;
    // The secret was never looked at, so nothing may call it wrong.
    if (before.accessToken !== session.get()?.accessToken) return explain(error, {}, true);
    return explain(error, { reason, message: error.sentence });
  }

  /** Unless the app says otherwise, the profile's step has the address and the method of `updateMe`. */
  function asUpdateMe(step: ManagedStep['send']): ManagedStep['send'] {
    const { profileUrl, profileMethod } = core.options;
    return (input, send) =>
      step(input, ({ url, method = profileMethod, ...rest }) => send({ ...rest, url: url || profileUrl, method }));
  }

  async function send(step: ManagedStep, given: Arguments, once: boolean, signal?: AbortSignal): Promise<BackendReply> {
    const input = { ...given, user: user(), replies: memory.replies };
    try {
      return await runStep(core, step === parts.profile ? asUpdateMe(step.send) : step.send, input, {
        signals: [memory.life.signal, signal],
        asUser: true,
        isUsersWork: step !== confirmStep,
        on401: once ? 'keep' : undefined,
      });
    } catch (thrown) {
      const error = thrown as AuthError;
      const isUnjudged = once && error.status === 401 && error.reason !== 'confirm_identity';
      throw isUnjudged ? await explain401(error, wrongSecret(given)) : error;
    }
  }

  async function catchUp(): Promise<void> {
    const { owed } = memory;
    memory.owed = undefined;
    const record = owed && session.get();
    if (!record) return;
    const era = session.signal();
    // The change has been made whatever comes of this, and a failure is reported where it happens.
    if (owed === 'renewal' && core.keeperOf(record).renewal)
      await core
        .call('updateToken')?.()
        .catch(() => undefined);
    if (!era.aborted) await profile.reload(memory.sent);
  }

  async function manage(name: StepName, given: Arguments): Promise<unknown> {
    const step = valueAt(parts, name) as ManagedStep | undefined;
    if (!step) throw missingFeature('This call', `the step ${name} in account({ manage })`);
    if (!session.get()) await readiness.wait('valid');
    if (!session.get()) throw noSession();

    const kept = memory;
    const endsCurrent = (): boolean => name === 'sessions.end' && String(given.id) === kept.currentId;
    // allauth answers the end of the caller's own session with a 401.
    const once = Boolean(wrongSecret(given) || given.next || endsCurrent());
    const reply = await send(step, given, once);
    const result = step.read(reply.body);
    if (kept !== memory) throw noSession();

    if (name === 'twoFactor.get') kept.replies.get = fieldsIn(reply.body);
    if (name === 'twoFactor.setUp') kept.replies.setUp = fieldsIn(reply.body);
    if (name === 'twoFactor.enable') delete kept.replies.setUp;
    if (name === 'sessions.list')
      kept.currentId = (result as ListedSession[]).find(({ current }) => current)?.id.toString();
    if (name === 'deleteAccount' || endsCurrent()) await core.logout();
    else if (CHANGES_ACCOUNT.test(name)) {
      kept.sent = { ...given.fields, address: given.email };
      kept.owed = core.ownTokens.continueSession(reply) ? 'user' : 'renewal';
      // A refused renewal ends the session, which would take the secret or the codes out of sight.
      if (name !== 'twoFactor.setUp' && !valueAt(result, 'recoveryCodes.0')) await catchUp();
    }
    return result;
  }

  return {
    manage,
    user,
    catchUp,
    confirmsIdentity: () => Boolean(confirmStep) && user().hasPassword !== false,
    async confirmIdentity(password, signal) {
      if (!confirmStep) throw missingFeature('This call', 'account({ confirmIdentity: true })');
      if (!session.get()) throw noSession();
      const reply = await send(confirmStep, { password }, true, signal);
      core.ownTokens.continueSession(reply);
      return reply.body;
    },
    async loadUser() {
      const kept = memory;
      const body = await profile.get();
      const isKnownAnyway = core.user.loader() ?? core.keeperOf(session.get()).recheck;
      if (!isKnownAnyway) kept.user = userIn(core.options, body) ?? {};
    },
  };
}
