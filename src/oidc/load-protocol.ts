import { AuthError } from '../core/base/auth-error.js';
import { sleep } from '../core/base/waiting.js';
import { importProtocol } from './import-protocol.js';
import type { LogoutPage } from './logout-page.js';
import type { Protocol } from './protocol/index.js';
import type { Setting } from './setting.js';

/** A provider's code works once, so a hiccup is tried again before a caller hears of it. */
const RETRY_MS = 500;
/** For a browser that does not say when it is idle. */
const IDLE_MS = 1000;

/** Rejects with `network`, which ends no session. The next call tries again. */
export type LoadProtocol = () => Promise<Protocol>;

export function protocolLoader(setting: Setting, logoutPage: LogoutPage): LoadProtocol {
  let loading: Promise<Protocol> | undefined;

  async function load(): Promise<Protocol> {
    try {
      const module = await importProtocol().catch(() => sleep(RETRY_MS).then(importProtocol));
      return module.createProtocol(setting, logoutPage);
    } catch (thrown) {
      loading = undefined;
      const advice = "Check the network, and that all of the app's scripts are deployed.";
      throw new AuthError('network', `The script for OpenID Connect did not load. ${advice}`, { body: thrown });
    }
  }

  return () => (loading ??= load());
}

/** Fetches the protocol once the page has time. The next deploy may remove its file, long before a renewal or a logout. */
export function loadWhenIdle(load: LoadProtocol, until: AbortSignal): void {
  const loadQuietly = (): void => void (until.aborted || load().catch(() => undefined));
  if (typeof requestIdleCallback === 'function') requestIdleCallback(loadQuietly, { timeout: 5 * IDLE_MS });
  else setTimeout(loadQuietly, IDLE_MS);
  for (const event of ['online', 'focus']) addEventListener(event, loadQuietly, { signal: until });
}
