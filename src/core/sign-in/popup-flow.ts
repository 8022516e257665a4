import type { AuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import type { Session } from '../session/session.js';
import { withTimeLimit } from '../waiting.js';
import type { Attempts, SignInRequest } from './attempt.js';
import { inAppBrowser } from './in-app-browser.js';
import { openPopup, popupClosed, type SignInWindow } from './popup.js';
import { providerObject } from './provider.js';
import type { SignIns } from './sign-ins.js';

/** Carries a sign-in in a second window, one attempt at a time. */
export interface PopupFlow {
  run(request: SignInRequest): Promise<unknown>;
  cancel(): void;
}

interface Running {
  name: string;
  cancel: AbortController;
  window: SignInWindow;
  /** Set for as long as the caller is still waiting. */
  result?: Promise<unknown>;
}

export function createPopupFlow(
  context: Context,
  { session, attempts, signIns }: { session: Session; attempts: Attempts; signIns: SignIns },
): PopupFlow {
  const { options, events, lifetime } = context;
  let running: Running | undefined;

  const cancel = (): void => running?.cancel.abort();

  function start(request: SignInRequest, onClosed: (error: AuthError) => void): [Running, Promise<unknown>] {
    const { name, redirect, remember } = request;
    const { popupOptions } = attempts.provider(name);
    const provider = providerObject(options, name) && name;
    const windowLife = new AbortController();
    const attempt: Running = {
      name,
      cancel: new AbortController(),
      window:
        options.platform === 'mobile'
          ? inAppBrowser(popupOptions, windowLife.signal)
          : openPopup(context, popupOptions, windowLife.signal, () => onClosed(popupClosed())),
    };
    const complete = signIns.begin('authenticate', !provider);
    // The exchange links to whoever is signed in by then, so the attempt must not outlast a change of user.
    const signals = [attempt.cancel.signal, request.signal, lifetime, provider ? undefined : session.signal()];
    const signedIn = withTimeLimit(options, 'signInTimeoutSeconds', `The provider ${name}`, signals, async (signal) => {
      const begun = await attempts.begin(request, signal);
      const answer = await attempt.window.ask(begun.url, begun.state, begun.redirectUri);
      windowLife.abort();
      return attempts.finish(request, begun, answer, signal);
    })
      .finally(() => windowLife.abort())
      .then((finished) => complete(finished, { redirect, remember, provider }));
    return [attempt, signedIn];
  }

  return {
    cancel,
    run(request) {
      // A second click on the same button joins the first.
      if (running?.result && running.name === request.name && !running.cancel.signal.aborted) {
        running.window.focus?.();
        return running.result;
      }
      cancel();
      let attempt: Running | undefined;
      const result = new Promise((resolve, reject) => {
        const [started, signedIn] = start(request, reject);
        running = attempt = started;
        signedIn.then(resolve, (error: AuthError) => {
          if (started.result) reject(error);
          // The caller has been told that the window closed. Only an answer that came after all is news.
          else if (error.code !== 'timeout' && error.code !== 'popup_closed') events.report(error);
        });
      }).finally(() => delete attempt?.result);
      if (attempt) attempt.result = result;
      return result;
    },
  };
}
