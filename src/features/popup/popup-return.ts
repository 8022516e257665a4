import { openChannel } from '../../core/base/channel.js';
import type { Context } from '../../core/config/context.js';
import { readItem, webStorage, writeItem } from '../../core/base/storage.js';
import { sleep } from '../../core/base/waiting.js';
import { callbackParamsIn, stateOf } from '../providers/callback-params.js';
import { POPUP_PREFIX, type PopupMessage } from './popup-window.js';

/** A window that is still open this long after `close` is one that the browser will not let a script close. */
const CLOSING_MS = 2000;

/** If this page is a popup back from the provider, passes the answer on and closes it. The app must not boot while the promise is pending. */
export function returnFromPopup({ lifetime }: Context): Promise<void> | undefined {
  const storage = webStorage('localStorage');
  // The marks of attempts whose tab was closed or reloaded.
  for (const key of Object.keys(storage ?? {})) {
    if (key.startsWith(POPUP_PREFIX) && !(Number(readItem(storage, key)) > Date.now())) writeItem(storage, key);
  }

  const answer = callbackParamsIn(location.href);
  // Cross-Origin-Opener-Policy clears the window's name, and blocked storage holds no mark. Either will do.
  const pending = answer && (window.name.startsWith(POPUP_PREFIX) || readItem(storage, POPUP_PREFIX + stateOf(answer)));
  if (!pending) return undefined;
  openChannel<PopupMessage>('popup', lifetime, () => undefined)({ address: location.href, windowName: window.name });
  history.replaceState(null, '', location.pathname);
  window.close();
  return sleep(CLOSING_MS);
}
