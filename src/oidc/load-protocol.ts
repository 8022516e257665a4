import { AuthError } from '../core/base/auth-error.js';
import { sleep, timeLimit, withTimeLimit } from '../core/base/waiting.js';
import { importProtocol } from './import-protocol.js';
import type { LogoutPage } from './logout-page.js';
import type { Protocol } from './protocol/index.js';
import type { Setting } from './setting.js';

/** A provider's code works once, so a hiccup is tried again before a caller hears of it. */
const RETRY_MS = 500;
/** For a browser that does not say when it is idle. */
const IDLE_MS = 1000;

/** Rejects with `network` or `timeout`, which end no session. The next call tries again. */
export type LoadProtocol = () => Promise<Protocol>;

export function protocolLoader(setting: Setting, logoutPage: LogoutPage): LoadProtocol {
  let loading: Promise<Protocol> | undefined;
  let loaded: Protocol | undefined;

  async function load(): Promise<Protocol> {
    try {
      const module = await importProtocol().catch(() => sleep(RETRY_MS).then(importProtocol));
      return (loaded = module.createProtocol(setting, logoutPage));
    } catch (thrown) {
      loading = undefined;
      const advice = "Check the network, and that all of the app's scripts are deployed. Older browsers need a reload.";
      throw new AuthError('network', `The script for OpenID Connect did not load. ${advice}`, { body: thrown });
    }
  }

  async function loadInTime(): Promise<Protocol> {
    const options = setting.installed()?.app.options;
    const pending = (loading ??= load());
    if (!options) return pending;
    return withTimeLimit(
      timeLimit(options, 'requestTimeoutSeconds', 'The script for OpenID Connect'),
      [],
      () => pending,
    );
  }

  return async () => loaded ?? loadInTime();
}

/** Fetches the protocol once the page has time. The next deploy may remove its file, long before a renewal or a logout. */
export function loadWhenIdle(load: LoadProtocol, until: AbortSignal): void {
  const loadQuietly = (): void => void (until.aborted || load().catch(() => undefined));
  if (typeof requestIdleCallback === 'function') requestIdleCallback(loadQuietly, { timeout: 5 * IDLE_MS });
  else setTimeout(loadQuietly, IDLE_MS);
  for (const event of ['online', 'focus']) addEventListener(event, loadQuietly, { signal: until });
}
