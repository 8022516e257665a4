import type { ReturnPage } from '../access/return-page.js';
import { isSamePage } from '../access/routes.js';
import { aborted, AuthError, toAuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import type { Backend } from '../http/backend.js';
import { originOf } from '../http/origins.js';
import { isObject, parseJson } from '../json.js';
import { isRefusal } from '../session/refusal.js';
import type { Session } from '../session/session.js';
import { readItem, webStorage, writeItem } from '../session/storage.js';
import type { TokenSource } from '../session/token-source.js';
import { withTimeLimit } from '../waiting.js';
import { answerIn, isAt, stateMismatch, stateOf } from './answer.js';
import { type Attempt, type Attempts, type SignInRequest, STATE_PREFIX } from './attempt.js';
import { type Answer, providerObject } from './provider.js';
import type { SignIns } from './sign-ins.js';

const ATTEMPT_KEY = 'aurelia-signin:redirect';

/** What outlives the page while the user is at the provider. */
interface StoredAttempt extends Omit<Attempt, 'url'> {
  request: SignInRequest;
  /** The address that the user left. */
  from: string;
  fromLoginPage: boolean;
  /** The session that the provider's account is to be linked to. */
  sessionId?: string;
  clientBaseUrl?: string | null;
  deadline: number;
  /** A restore with `prompt=none`, which nobody asked for and whose refusal is no error. */
  silent?: boolean;
  /** The app has started since without an answer. */
  abandoned?: boolean;
}

/** Carries a sign-in by leaving the page. */
export interface RedirectFlow {
  /** Settles only if the user does not leave after all, or comes back to this very page with Back. */
  run(request: SignInRequest): Promise<never>;
  /** At start, before the router: finishes a callback, or leaves to restore a session. It never rejects. */
  resume(): Promise<unknown>;
  /** How this page load's callback ended; null if there was none. */
  outcome(): Promise<unknown>;
  /** Finishes a callback that came before its provider was configured, if it now is. */
  finishPostponed(): void;
  cancel(): void;
}

interface Parts {
  attempts: Attempts;
  signIns: SignIns;
  session: Session;
  source: TokenSource;
  backend: Backend;
  returnPage: ReturnPage;
}

const save = (attempt?: StoredAttempt): boolean =>
  writeItem(webStorage('sessionStorage'), ATTEMPT_KEY, JSON.stringify(attempt));
const showAddress = (address: string): void => history.replaceState(null, '', address);

function load(): StoredAttempt | undefined {
  const stored = parseJson(readItem(webStorage('sessionStorage'), ATTEMPT_KEY));
  const whole =
    isObject(stored) &&
    isObject(stored.request) &&
    isObject(stored.memo) &&
    originOf(String(stored.from)) === location.origin &&
    originOf(String(stored.redirectUri), location.href);
  return whole ? (stored as unknown as StoredAttempt) : undefined;
}

export function createRedirectFlow({ options, host, events, lifetime }: Context, parts: Parts): RedirectFlow {
  const { attempts, signIns, session, source, backend, returnPage } = parts;
  let leaving: AbortController | undefined;
  let outcome: Promise<unknown> | undefined;
  /** A callback whose provider the app has not configured yet. */
  let postponed: [StoredAttempt, Answer] | undefined;

  function leave({ signal: callerSignal, ...request }: SignInRequest, silent?: boolean): Promise<never> {
    leaving?.abort();
    leaving = new AbortController();
    return withTimeLimit(
      options,
      'signInTimeoutSeconds',
      `The provider ${request.name}`,
      [leaving.signal, callerSignal, lifetime],
      async (signal) => {
        const { url, ...attempt } = await attempts.begin(request, signal);
        const stored = {
          ...attempt,
          request,
          silent,
          from: location.href,
          fromLoginPage: [options.loginRoute, options.signupRoute].some((page) =>
            isSamePage(page, host.navigation.route() ?? '/'),
          ),
          sessionId: session.get()?.id,
          clientBaseUrl: host.client().baseUrl,
          deadline: Date.now() + options.signInTimeoutSeconds * 1000,
        };
        if (!save(stored))
          throw new AuthError(
            'storage_blocked',
            "The redirect flow needs sessionStorage, which is blocked or full. Use flow: 'popup'.",
          );
        location[silent ? 'replace' : 'assign'](url);
        await new Promise((back) =>
          addEventListener('pageshow', (event) => event.persisted && back(event), { signal }),
        );
        save({ ...stored, abandoned: true });
        throw aborted();
      },
    );
  }

  async function finish(attempt: StoredAttempt, answer: Answer): Promise<unknown> {
    const { request, silent } = attempt;
    const provider = providerObject(options, request.name) && request.name;
    const complete = signIns.begin(silent ? 'restore' : 'authenticate', !provider);
    backend.assumeBaseUrl(attempt.clientBaseUrl);
    try {
      if (!(Date.now() < attempt.deadline))
        throw new AuthError('timeout', 'The sign-in took longer than signInTimeoutSeconds.');
      // The exchange would link to somebody who has signed in meanwhile, in another tab.
      if (!provider && session.get() && session.get()?.id !== attempt.sessionId) throw aborted();
      const finished = await attempts.finish(request, attempt, answer, lifetime);
      // With no page that the user wanted, the one that they were on is better than loginRedirect.
      const stay = silent || !(attempt.fromLoginPage || returnPage.get());
      return complete(finished, { redirect: request.redirect || stay, remember: request.remember, provider });
    } catch (thrown) {
      const error = toAuthError(thrown);
      if (silent && isRefusal(error)) source.remember(null);
      if (silent && request.redirect) host.navigation.navigate('/', true);
      if (silent && error.error?.endsWith('_required')) return null;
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

  function finishPostponed(evenIfUnknown?: boolean): void {
    if (!postponed || !(evenIfUnknown || isConfigured(postponed[0]))) return;
    outcome = finish(...postponed);
    outcome.catch(events.report);
    postponed = undefined;
  }

  /** Leaves to restore a session in memory, if there was one and its provider does that by redirect. */
  function restore(name: string | null, redirect?: string): Promise<never> | undefined {
    if (!name || session.get() || providerObject(options, name)?.restoreWith !== 'redirect') return undefined;
    // A restore's own callback can be a stray one. Forgetting the session until it is back rules out a loop.
    if (redirect) source.remember(null);
    return leave({ name, redirect, params: { prompt: 'none' } }, true);
  }

  /** Handles the answer in the address, if it is ours. */
  function receive(attempt: StoredAttempt | undefined, answer: Answer): Promise<unknown> | undefined {
    const state = stateOf(answer);
    // Back leads to the page that was left, which may have a `code` of its own.
    const awaited =
      attempt && !attempt.abandoned && location.href !== attempt.from && isAt(location.href, attempt.redirectUri);
    if (attempt && (awaited || state === attempt.state)) {
      save();
      showAddress(attempt.from);
      if (isConfigured(attempt)) return finish(attempt, answer);
      postponed = [attempt, answer];
      return Promise.resolve(null);
    }
    if (!state?.startsWith(STATE_PREFIX)) return undefined;
    // Reached by Back, or opened in another tab. The page at the redirect URI may be no route of the app.
    showAddress(location.pathname);
    host.navigation.navigate('/', true);
    const name = source.lastProvider();
    return restore(name, '/') ?? (name || session.get() ? Promise.resolve(null) : Promise.reject(stateMismatch()));
  }

  return {
    run: leave,
    finishPostponed,
    cancel() {
      leaving?.abort();
      save();
    },
    outcome() {
      finishPostponed(true);
      return outcome ?? Promise.resolve(null);
    },
    async resume() {
      const attempt = load();
      const answer = answerIn(location.href);
      if (answer) events.hold();
      outcome = answer && receive(attempt, answer);
      if (outcome) return outcome.catch(events.report);
      events.release();

      // Forward can still lead to the provider's page and from there to the answer.
      save(attempt && !attempt.silent && Date.now() < attempt.deadline ? { ...attempt, abandoned: true } : undefined);
      // A restore that never came back is not tried again.
      if (attempt?.silent) source.remember(null);
      return restore(source.lastProvider())?.catch((error: unknown) => {
        events.hold();
        events.report(error);
      });
    },
  };
}
