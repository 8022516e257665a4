// The server's own login page, in a popup, so that the app's page stays.
import { AuthError } from '../../core/base/auth-error.js';
import { openChannel } from '../../core/base/channel.js';
import { sleep } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import { COOKIE_SESSION } from '../cookie-session/key.js';
import type { Prompt, Prompts } from './prompts.js';

/** The popup's name, and the query that it comes back with. Cross-Origin-Opener-Policy clears the one, and a server may drop the other. */
const MARK = 'signed-in-again';
/** A window that is still open this long after `close` is one that the browser will not let a script close. */
const CLOSING_MS = 2000;

/** If this page is that popup, back from the server, it tells the app's tabs and closes. */
export function returnFromLoginPage({ lifetime }: Core): Promise<void> | undefined {
  if (window.name !== MARK && location.search !== `?${MARK}`) return undefined;
  openChannel(MARK, lifetime, () => undefined)(null);
  window.close();
  return sleep(CLOSING_MS);
}

/** It must be called inside the click. */
export async function openLoginPopup(core: Core, prompts: Prompts, { life: { signal } }: Prompt): Promise<void> {
  const popup = window.open('', MARK, 'width=500,height=640');
  if (!popup) throw new AuthError('popup_blocked', 'The browser blocked the popup. Open it directly in a click.');
  signal.addEventListener('abort', () => popup.close());

  // Who it is comes with the session. If that goes on for the same user, they have met the demand.
  async function askWhoIsBack(): Promise<void> {
    await core.keeperOf(null).recheck?.();
    if (!signal.aborted) prompts.meet({ isProved: false });
  }
  openChannel(MARK, signal, () => void askWhoIsBack().catch(core.events.report));

  try {
    popup.location.href =
      (await core.feature(COOKIE_SESSION)?.openLoginPage(`${core.host.navigation.rootPath()}?${MARK}`)) ?? '';
  } catch (error) {
    popup.close();
    throw error;
  }
  popup.focus();
}
