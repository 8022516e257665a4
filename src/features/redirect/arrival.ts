import { aborted, AuthError, toAuthError } from '../../core/base/auth-error.js';
import type { Core } from '../../core/core.js';
import { STATE_PREFIX } from '../providers/attempt.js';
import { callbackParamsIn, isAt, stateMismatch, stateOf } from '../providers/callback-params.js';
import { providersOf } from '../providers/index.js';
import { type Answer, providerObject, type ProviderOptions } from '../providers/provider.js';
import { isRefusal } from '../renewal/retry-policy.js';
import type { Departure } from './departure.js';
import { loadAttempt, saveAttempt, type StoredAttempt } from './stored-attempt.js';

/** What a page load does about a sign-in by redirect. */
export interface Arrival {
  /** Before the router starts: finishes a callback, or leaves to restore a session. It never rejects. */
  resume(): Promise<unknown>;
  /** How this page load's callback ended; null if there was none. */
  outcome(): Promise<unknown>;
  /** Finishes a callback that came before its provider was configured, if it now is. */
  finishIfConfigured(): void;
}

const showAddress = (address: string): void => history.replaceState(null, '', address);

export function createArrival(core: Core<ProviderOptions>, departure: Departure): Arrival {
  const { options, host, events, session, backend, returnPage, lifetime } = core;
  const { attempts, lastSignIn } = providersOf(core);
  let outcome: Promise<unknown> | undefined;
  /** A callback whose provider the app has not configured yet. */
  let postponed: { attempt: StoredAttempt; answer: Answer } | undefined;

  const goHome = (): void => host.navigation.navigate('/', { replace: true });

  async function finish(attempt: StoredAttempt, answer: Answer): Promise<unknown> {
    const { request, silent } = attempt;
    // With no page that the user wanted, the one that they were on is better than loginRedirect.
    const stays = silent || !(attempt.fromLoginPage || returnPage.get());
    const plan = { ...attempts.planOf(request), redirect: request.redirect || stays };
    const signIn = core.beginSignIn(silent ? { ...plan, way: 'restore' } : plan);
    backend.assumeBaseUrl(attempt.clientBaseUrl);
    try {
      if (!(Date.now() < attempt.deadline))
        throw new AuthError('timeout', 'The sign-in took longer than signInTimeoutSeconds.');
      // The exchange would link to somebody who has signed in meanwhile, in another tab.
      const present = session.get();
      if (plan.links && present && present.id !== attempt.sessionId) throw aborted();
      return signIn.complete(await attempts.finish(request, { ...attempt, answer }, signIn, lifetime));
    } catch (thrown) {
      const error = toAuthError(thrown);
      if (!silent) throw error;
      if (isRefusal(error)) lastSignIn.set(null);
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
    if (redirect) lastSignIn.set(null);
    const { scope, ...params } = last.asked;
    return departure.leave(
      { name: last.name, redirect, scope, params: { ...params, prompt: 'none' } },
      { silent: true },
    );
  }

  /** Leaves to take up the session that a signed-out visitor may have at a provider. */
  async function signOn(): Promise<void> {
    const name = Object.keys(options.providers).find((each) => providerObject(options, each)?.takeSignOnTurn);
    if (!name) return;
    await core.readiness.wait('valid');
    if (session.get() || !providerObject(options, name)?.takeSignOnTurn?.(core)) return;
    await departure.leave({ name, params: { prompt: 'none' } }, { silent: true });
  }

  function isAnswerTo(attempt: StoredAttempt, answer: Answer): boolean {
    if (stateOf(answer) === attempt.state) return true;
    // Back leads to the page that was left, which may have a `code` of its own.
    return !attempt.abandoned && location.href !== attempt.from && isAt(location.href, attempt.redirectUri);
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
    async resume() {
      const attempt = loadAttempt();
      const answer = callbackParamsIn(location.href);
      if (answer) events.hold();
      outcome = answer && receive(attempt, answer);
      if (outcome) return outcome.catch(events.report);
      events.release();

      // Forward can still lead to the provider's page and from there to the answer.
      const mayStillFinish = attempt && !attempt.silent && Date.now() < attempt.deadline;
      saveAttempt(mayStillFinish ? { ...attempt, abandoned: true } : undefined);
      // A restore that never came back is not tried again.
      if (attempt?.silent) lastSignIn.set(null);
      // Whoever is back from the provider with no answer is not sent there again.
      return (restore() ?? (attempt ? undefined : signOn()))?.catch((error: unknown) => {
        events.hold();
        events.report(error);
      });
    },
  };
}
