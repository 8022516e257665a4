import { aborted, AuthError, toAuthError } from '../../core/base/auth-error.js';
import { anySignal } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import { isLogout } from '../../core/session/change.js';
import { STATE_PREFIX } from '../providers/attempt.js';
import { callbackParamsIn, isAtRouteOf, stateMismatch, stateOf } from '../providers/callback-params.js';
import { providersOf } from '../providers/index.js';
import { type Answer, providerObject, type ProviderOptions } from '../providers/provider.js';
import { isPermanent } from '../renewal/retry-policy.js';
import { endAbsence, isSameUser } from './absence.js';
import type { Departure } from './departure.js';
import { loadAttempt, saveAttempt, type StoredAttempt } from './stored-attempt.js';

/** What a page load does about a sign-in by redirect. */
export interface Arrival {
  /** Before the router starts: finishes a callback, or leaves to restore a session. It never rejects. */
  resume(overdue: AbortSignal): Promise<unknown>;
  /** How this page load's callback ended; null if there was none. */
  outcome(): Promise<unknown>;
  /** Finishes a callback that came before its provider was configured, if it now is. */
  finishIfConfigured(): void;
}

const showAddress = (address: string): void => history.replaceState(null, '', address);

export function createArrival(core: Core<ProviderOptions>, departure: Departure): Arrival {
  const { options, host, events, session, backend, readiness, returnPage, lifetime } = core;
  const { attempts, lastSignIn } = providersOf(core);
  let outcome: Promise<unknown> | undefined;
  /** A callback whose provider the app has not configured yet. */
  let postponed: { attempt: StoredAttempt; answer: Answer } | undefined;

  const goHome = (): void => host.navigation.navigate('/', { replace: true });

  async function logsOutDuring(work: Promise<void> | undefined): Promise<boolean> {
    const over = new AbortController();
    let hasLoggedOut = false;
    session.watch((change) => (hasLoggedOut ||= isLogout(change)), over.signal);
    await Promise.resolve(work).finally(() => over.abort());
    return hasLoggedOut;
  }

  async function finish(attempt: StoredAttempt, answer: Answer): Promise<unknown> {
    const { request, silent } = attempt;
    // With no page that the user wanted, the one that they were on is better than loginRedirect.
    const stays = silent || !(attempt.fromLoginPage || returnPage.get());
    const plan = { ...attempts.planOf(request), stays };
    const missed = endAbsence(core, attempt);
    backend.assumeBaseUrl(attempt.clientBaseUrl);
    try {
      if (!(Date.now() < attempt.deadline))
        throw new AuthError('timeout', 'The sign-in took longer than signInTimeoutSeconds.');
      // Only the server knows whose cookie the exchange would go with.
      if (missed.logout || (plan.links && (await logsOutDuring(readiness.wait('valid'))))) throw aborted();
      if (plan.forPresentUser && !isSameUser(core, attempt, missed, plan)) throw aborted();
      const signIn = core.beginSignIn(silent ? { ...plan, way: 'restore' } : plan);
      return await signIn.complete(
        await attempts.finish(request, { ...attempt, answer }, signIn, anySignal(signIn.signal, lifetime)),
      );
    } catch (thrown) {
      const error = toAuthError(thrown);
      if (!silent) throw error;
      if (isPermanent(error)) lastSignIn.forget();
      if (request.redirect) goHome();
      if (error.error?.endsWith('_required')) return null;
      throw error;
    } finally {
      backend.assumeBaseUrl();
    }
  }

  function isConfigured({ request }: StoredAttempt): boolean {
    try {
      return Boolean(attempts.provider(request.name));
    } catch {
      return false;
    }
  }

  function finishPostponed(): void {
    if (!postponed) return;
    outcome = finish(postponed.attempt, postponed.answer);
    outcome.catch(events.report);
    postponed = undefined;
  }

  /** Leaves to restore a session in memory, if there was one and its provider does that by redirect. */
  function restore(redirect?: string): Promise<never> | undefined {
    const last = lastSignIn.get();
    if (!last || session.get() || providerObject(options, last.name)?.restoreWith !== 'redirect') return undefined;
    // A restore's own callback can be a stray one. Forgetting the session until it is back rules out a loop.
    if (redirect) lastSignIn.forget();
    const { scope, ...params } = last.asked;
    return departure.leave(
      { name: last.name, redirect, scope, remember: last.remember, params: { ...params, prompt: 'none' } },
      { silent: true },
    );
  }

  /** Leaves to take up the session that a signed-out visitor may have at a provider. */
  async function signOn(overdue: AbortSignal): Promise<void> {
    const name = Object.keys(options.providers).find((each) => providerObject(options, each)?.takeSignOnTurn);
    if (!name) return;
    await readiness.wait('valid');
    if (session.get() || overdue.aborted || !providerObject(options, name)?.takeSignOnTurn?.()) return;
    // Once the app has started, leaving would take the page from under the visitor.
    await departure.leave({ name, params: { prompt: 'none' }, signal: overdue }, { silent: true });
  }

  function isAnswerTo(attempt: StoredAttempt, answer: Answer): boolean {
    if (stateOf(answer) === attempt.state) return true;
    // Back leads to the page that was left, which may have a `code` of its own.
    return !attempt.abandoned && location.href !== attempt.from && isAtRouteOf(location.href, attempt.redirectUri);
  }

  /** A callback that was reached by Back, or opened in another tab. The page at the redirect URI may be no route of the app. */
  function dismissStray(): Promise<unknown> {
    showAddress(location.pathname);
    goHome();
    const wasSignedIn = lastSignIn.get() || session.get();
    return restore('/') ?? (wasSignedIn ? Promise.resolve(null) : Promise.reject(stateMismatch()));
  }

  /** Handles the answer in the address, if it is ours. */
  function receive(attempt: StoredAttempt | undefined, answer: Answer): Promise<unknown> | undefined {
    if (!attempt || !isAnswerTo(attempt, answer))
      return stateOf(answer)?.startsWith(STATE_PREFIX) ? dismissStray() : undefined;
    saveAttempt();
    showAddress(attempt.from);
    if (isConfigured(attempt)) return finish(attempt, answer);
    postponed = { attempt, answer };
    return Promise.resolve(null);
  }

  return {
    finishIfConfigured() {
      if (postponed && isConfigured(postponed.attempt)) finishPostponed();
    },
    outcome() {
      finishPostponed();
      return outcome ?? Promise.resolve(null);
    },
    async resume(overdue) {
      const attempt = loadAttempt();
      const answer = callbackParamsIn(location.href);
      if (answer) events.hold();
      outcome = answer && receive(attempt, answer);
      if (outcome) return outcome.catch(events.report);
      events.release();

      // Forward can still lead to the provider's page and from there to the answer.
      const mayStillFinish = attempt && !attempt.silent && Date.now() < attempt.deadline;
      if (attempt && !mayStillFinish) endAbsence(core, attempt);
      saveAttempt(mayStillFinish ? { ...attempt, abandoned: true } : undefined);
      // A restore that never came back is not tried again.
      if (attempt?.silent) lastSignIn.forget();
      // Whoever is back from the provider with no answer is not sent there again.
      return (restore() ?? (attempt ? undefined : signOn(overdue)))?.catch((error: unknown) => {
        if (!overdue.aborted) events.hold();
        events.report(error);
      });
    },
  };
}
