import type { AuthError } from '../../core/base/auth-error.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { SignInRequest } from '../../core/hooks.js';
import type { Outcome, SignIn } from '../../core/sign-in/sign-in.js';
import type { Attempts } from '../providers/attempt.js';
import type { Carrier } from '../providers/keys.js';
import { inAppBrowser } from './in-app-browser.js';
import { openPopup, popupClosed, type SignInWindow } from './popup-window.js';

export interface PopupFlowOptions {
  platform: 'browser' | 'mobile';
}

interface Running {
  name: string;
  cancel: AbortController;
  window: SignInWindow;
  /** Settles when the sign-in has ended, which may be after its caller was told that the window closed. */
  signedIn: Promise<unknown>;
  /** Set for as long as the caller is still waiting. */
  result?: Promise<unknown>;
}

/** Carries a sign-in in a second window, one attempt at a time. */
export function createPopupFlow(core: Core<PopupFlowOptions>, attempts: Attempts): Carrier {
  const { options, events, lifetime } = core;
  let running: Running | undefined;

  const isMobile = (): boolean => options.platform === 'mobile';
  const cancel = (): void => running?.cancel.abort();

  function start(request: SignInRequest, onClosed: () => void): Running {
    const { name } = request;
    const { popupOptions } = attempts.provider(name);
    const begun = core.beginSignIn(attempts.planOf(request));
    const cancelled = new AbortController();
    const windowLife = new AbortController();
    const window = isMobile()
      ? inAppBrowser(popupOptions, windowLife.signal)
      : openPopup(core, popupOptions, windowLife.signal, onClosed);

    async function visit(signal: AbortSignal): Promise<{ signIn: SignIn; outcome: Outcome }> {
      const attempt = await attempts.begin(request, signal, begun.plan);
      const answer = await window.ask(attempt.url, attempt.state, attempt.redirectUri);
      windowLife.abort();
      // The user's last word counts. Whatever they tried in the page while the window was open came before it.
      const signIn = core.beginSignIn(begun.plan);
      return { signIn, outcome: await attempts.finish(request, { ...attempt, answer }, signIn, signal) };
    }

    const limit = timeLimit(options, 'signInTimeoutSeconds', `The provider ${name}`);
    const signedIn = withTimeLimit(limit, [cancelled.signal, request.signal, lifetime, begun.signal], visit)
      .finally(() => windowLife.abort())
      .then(({ signIn, outcome }) => signIn.complete(outcome));
    return { name, cancel: cancelled, window, signedIn };
  }

  return {
    cancel,
    isOnlyWay: isMobile,
    run(request) {
      // A second click on the same button joins the first.
      if (running?.result && running.name === request.name && !running.cancel.signal.aborted) {
        running.window.focus?.();
        return running.result;
      }
      cancel();
      let onClosed!: () => void;
      const closed = new Promise((_, reject) => (onClosed = () => reject(popupClosed())));
      const attempt = (running = start(request, onClosed));
      attempt.signedIn.catch((error: AuthError) => {
        // The caller has been told that the window closed. Only an answer that came after all is news.
        const isNews = !attempt.result && error.code !== 'timeout' && error.code !== 'popup_closed';
        if (isNews) events.report(error);
      });
      attempt.result = Promise.race([attempt.signedIn, closed]).finally(() => delete attempt.result);
      return attempt.result;
    },
  };
}
