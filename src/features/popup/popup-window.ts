import { AuthError } from '../../core/base/auth-error.js';
import { openChannel } from '../../core/base/channel.js';
import type { Context } from '../../core/config/context.js';
import { randomText } from '../../core/base/random.js';
import { webStorage, writeItem } from '../../core/base/storage.js';
import { callbackParamsIn, isAt, stateOf } from '../providers/callback-params.js';
import type { Answer, PopupOptions } from '../providers/provider.js';

/** Begins the name of every popup, and the storage key that marks its attempt as pending. */
export const POPUP_PREFIX = 'aurelia-signin:popup:';

const POLL_MS = 35;
/** How long a handle must read as closed, while the app has the focus, before the user is taken to have closed it. */
const CLOSED_GRACE_MS = 1000;

/** What the page at the redirect URI sends. callback.html sends the same. */
export interface PopupMessage {
  address: string;
  windowName: string;
}

/** A second window that shows the provider's page. It closes when the signal that it was opened with aborts. */
export interface SignInWindow {
  /** Shows the page and resolves with the answer. */
  ask(url: string, state: string, redirectUri: string): Promise<Answer>;
  focus?(): void;
}

export function featureText(features: PopupOptions): string {
  return Object.entries(features)
    .map((pair) => pair.join('='))
    .join();
}

export function popupBlocked(): AuthError {
  return new AuthError(
    'popup_blocked',
    "The browser blocked the popup. Call authenticate directly in a click handler, or use flow: 'redirect'.",
  );
}

export function popupClosed(): AuthError {
  return new AuthError('popup_closed', 'The sign-in window was closed before the provider answered.');
}

function addressOf(popup: Window): string | undefined {
  try {
    return popup.location.href;
  } catch {
    // It is on another origin.
    return undefined;
  }
}

/**
 * Opens an empty popup. This must happen inside the click, before any `await`.
 * `onClosed` is not the end: Cross-Origin-Opener-Policy makes an open popup read as closed, so its answer may still come.
 */
export function openPopup(
  { options }: Context,
  features: PopupOptions | undefined,
  until: AbortSignal,
  onClosed: () => void,
): SignInWindow {
  const name = POPUP_PREFIX + randomText();
  const { width = 500, height = 640 } = features ?? {};
  const left = screenX + (outerWidth - Number(width)) / 2;
  const top = screenY + (outerHeight - Number(height)) / 2;
  const popup = window.open('', name, featureText({ width, height, left, top, ...features }));
  if (!popup) throw popupBlocked();

  let inspect: ((address: string) => void) | undefined;
  let lastSeenAlive = Date.now();
  const poll = setInterval(() => {
    // The page at the redirect URI need not run any code of ours.
    const address = addressOf(popup);
    if (address) inspect?.(address);
    if (!popup.closed || !document.hasFocus()) lastSeenAlive = Date.now();
    if (Date.now() - lastSeenAlive < CLOSED_GRACE_MS) return;
    clearInterval(poll);
    onClosed();
  }, POLL_MS);
  until.addEventListener('abort', () => {
    clearInterval(poll);
    popup.close();
  });

  return {
    focus: () => popup.focus(),
    ask: (url, state, redirectUri) =>
      new Promise((resolve) => {
        if (popup.closed) throw popupClosed();
        inspect = (address) => {
          const answer = isAt(address, redirectUri) && callbackParamsIn(address);
          if (answer) resolve(answer);
        };
        openChannel<PopupMessage>('popup', until, ({ address, windowName }) => {
          const answer = callbackParamsIn(address);
          if (answer && (windowName === name || stateOf(answer) === state)) resolve(answer);
        });
        const mark = (deadline?: string): boolean =>
          writeItem(webStorage('localStorage'), POPUP_PREFIX + state, deadline);
        mark(String(Date.now() + options.signInTimeoutSeconds * 1000));
        until.addEventListener('abort', () => mark());
        popup.location.replace(url);
      }),
  };
}
