import { AuthError } from '../auth-error.js';
import { answerIn, isAt } from './answer.js';
import { featureText, popupBlocked, popupClosed, type SignInWindow } from './popup.js';
import type { PopupOptions } from './provider.js';

interface InAppBrowser {
  addEventListener(event: 'loadstart' | 'loaderror' | 'exit', listener: (event: { url: string }) => void): void;
  close(): void;
}

interface Opener {
  open(url: string, target: string, features: string): InAppBrowser | null;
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
        browser.addEventListener('loadstart', (event) => {
          const answer = isAt(event.url, redirectUri) && answerIn(event.url);
          if (answer) resolve(answer);
        });
        browser.addEventListener('loaderror', () =>
          reject(new AuthError('network', "The provider's page did not load.")),
        );
        browser.addEventListener('exit', () => reject(popupClosed()));
      }),
  };
}
