import { isSamePage } from '../../core/access/routes.js';
import { aborted, AuthError } from '../../core/base/auth-error.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { SignInRequest } from '../../core/hooks.js';
import type { Attempts } from '../providers/attempt.js';
import { saveAttempt, type StoredAttempt } from './stored-attempt.js';

/** Leaves the page for a provider's. */
export interface Departure {
  /** Settles only if the user does not leave after all, or comes back to this very page with Back. */
  leave(request: SignInRequest, options?: { silent: boolean }): Promise<never>;
  cancel(): void;
}

export function createDeparture({ options, host, session, readiness, lifetime }: Core, attempts: Attempts): Departure {
  let leaving: AbortController | undefined;

  function isOnLoginPage(): boolean {
    const route = host.navigation.route() ?? '/';
    return [options.loginRoute, options.signupRoute].some((page) => isSamePage(page, route));
  }

  async function go(request: SignInRequest, silent: boolean | undefined, signal: AbortSignal): Promise<never> {
    const { url, ...attempt } = await attempts.begin(request, signal);
    // Leaving now would lose a renewal's reply, and the session with it if the user turns back.
    if (session.get()) await readiness.wait('settled');
    if (signal.aborted) throw aborted();
    const stored: StoredAttempt = {
      ...attempt,
      request,
      silent,
      from: location.href,
      fromLoginPage: isOnLoginPage(),
      sessionId: session.get()?.id,
      clientBaseUrl: host.client().baseUrl,
      deadline: Date.now() + options.signInTimeoutSeconds * 1000,
    };
    if (!saveAttempt(stored)) {
      throw new AuthError(
        'storage_blocked',
        "The redirect flow needs sessionStorage, which is blocked or full. Use flow: 'popup'.",
      );
    }
    location[silent ? 'replace' : 'assign'](url);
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
      const limit = timeLimit(options, 'signInTimeoutSeconds', `The provider ${request.name}`);
      return withTimeLimit(limit, [leaving.signal, callerSignal, lifetime], (signal) =>
        go(request, how?.silent, signal),
      );
    },
    cancel() {
      leaving?.abort();
      saveAttempt();
    },
  };
}
