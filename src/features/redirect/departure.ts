import { aborted, AuthError } from '../../core/base/auth-error.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { SignInRequest } from '../../core/hooks.js';
import type { Attempts } from '../providers/attempt.js';
import { beginAbsence, endAbsence } from './absence.js';
import { loadAttempt, saveAttempt, type StoredAttempt } from './stored-attempt.js';

/** Leaves the page for a provider's. */
export interface Departure {
  /** Settles only if the user does not leave after all, or comes back to this very page with Back. */
  leave(request: SignInRequest, options?: { silent: boolean }): Promise<never>;
  cancel(): void;
}

export function createDeparture(core: Core, attempts: Attempts): Departure {
  const { options, host, session, readiness, returnPage, lifetime } = core;
  let leaving: AbortController | undefined;

  function forgetAttempt(): void {
    const attempt = loadAttempt();
    if (attempt) endAbsence(core, attempt);
    saveAttempt();
  }

  async function go(request: SignInRequest, silent: boolean | undefined, signal: AbortSignal): Promise<never> {
    session.get();
    const madeFor = attempts.planOf(request).forPresentUser ? session.signal() : undefined;
    const { url, ...attempt } = await attempts.begin(request, signal);
    // Leaving now would lose a renewal's reply, and the session with it if the user turns back.
    if (session.get()) await readiness.wait('settled');
    if (signal.aborted || madeFor?.aborted) throw aborted();
    forgetAttempt();
    const deadline = Date.now() + options.signInTimeoutSeconds * 1000;
    const stored: StoredAttempt = {
      ...attempt,
      ...beginAbsence(core, attempt.state, deadline),
      request,
      silent,
      from: location.href,
      fromLoginPage: returnPage.isForSigningIn(host.navigation.route() ?? '/'),
      clientBaseUrl: host.client().baseUrl,
      deadline,
    };
    if (!saveAttempt(stored)) {
      endAbsence(core, stored);
      throw new AuthError(
        'storage_blocked',
        "The redirect flow needs sessionStorage, which is blocked or full. Use flow: 'popup'.",
      );
    }
    location[silent ? 'replace' : 'assign'](url);
    // The provider's page may still come, long after the user has gone on here.
    if (silent) signal.addEventListener('abort', () => stop());
    await new Promise((isBack) =>
      addEventListener('pageshow', (event) => event.persisted && isBack(event), { signal }),
    );
    saveAttempt({ ...stored, abandoned: true });
    throw aborted();
  }

  return {
    leave({ signal: callerSignal, ...request }, how) {
      leaving?.abort();
      leaving = new AbortController();
      // Nobody has to act for a silent one, and gated routes wait for it.
      const limit = timeLimit(
        options,
        how?.silent ? 'requestTimeoutSeconds' : 'signInTimeoutSeconds',
        `The provider ${request.name}`,
      );
      return withTimeLimit(limit, [leaving.signal, callerSignal, lifetime], (signal) =>
        go(request, how?.silent, signal),
      );
    },
    cancel() {
      leaving?.abort();
      forgetAttempt();
    },
  };
}
