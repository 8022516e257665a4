import { AuthError } from '../../core/base/auth-error.js';
import { callbackParamsIn, isAt } from '../providers/callback-params.js';
import { featureText, popupBlocked, popupClosed, type SignInWindow } from './popup-window.js';
import type { Answer, PopupOptions } from '../providers/provider.js';

/**
 * The events that can bring the answer. An address with a scheme of the app's own comes as `customscheme`, and
 * one that nothing serves may come only as `loaderror`.
 */
const ADDRESS_EVENTS = ['loadstart', 'loadstop', 'customscheme', 'loaderror'] as const;

/** On iOS, a navigation that gave way to another, and one that the plugin's own policy stopped. */
const CANCELLED_CODES = [-999, 102];

interface InAppBrowser {
  addEventListener(
    event: (typeof ADDRESS_EVENTS)[number] | 'exit',
    listener: (event: { url?: string; code?: number }) => void,
  ): void;
  close(): void;
}

interface Opener {
  open(url: string, target: string, features: string): InAppBrowser | null;
}

function answerAt(address: string, redirectUri: string): Answer | undefined {
  // Android puts http:// in front of a scheme that it does not know.
  const whole = address.replace(/^http:\/\/(?=[a-z][a-z\d+.-]*:\/)/i, '');
  try {
    return isAt(whole, redirectUri) ? callbackParamsIn(whole) : undefined;
  } catch {
    // A page that failed to load may have no address.
    return undefined;
  }
}

/** Cordova's InAppBrowser, which tells the app of each address that it loads. */
export function inAppBrowser(features: PopupOptions | undefined, until: AbortSignal): SignInWindow {
  return {
    ask: (url, _state, redirectUri) =>
      new Promise((resolve, reject) => {
        // The Cordova plugin's older versions replace window.open instead.
        const page = window as unknown as Opener & { cordova?: { InAppBrowser?: Opener } };
        const browser = (page.cordova?.InAppBrowser ?? page).open(
          url,
          '_blank',
          featureText({ location: 'yes', ...features }),
        );
        if (!browser) throw popupBlocked();
        until.addEventListener('abort', () => browser.close());
        for (const event of ADDRESS_EVENTS) {
          browser.addEventListener(event, ({ url: address = '' }) => {
            const answer = answerAt(address, redirectUri);
            if (answer) resolve(answer);
          });
        }
        browser.addEventListener('loaderror', ({ code }) => {
          if (!CANCELLED_CODES.includes(Number(code)))
            reject(new AuthError('network', "The provider's page did not load."));
        });
        browser.addEventListener('exit', () => reject(popupClosed()));
      }),
  };
}
