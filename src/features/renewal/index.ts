import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { replayAfter401 } from './after-401.js';
import { type BackOff, createBackOff } from './back-off.js';
import { BACKEND_KEEPERS } from './backend-keepers.js';
import { pendingLogout } from './cookie-logout.js';
import { type RenewalOptions, renewalOptions } from './options.js';
import { createRenewalLock, type RenewalLock } from './renewal-lock.js';
import { renewalScheduler } from './renewal-scheduler.js';
import { createRenewer } from './renewer.js';

/** What other features may use. */
export interface RenewalOffer extends Hooks {
  lock: RenewalLock;
  backOff: BackOff;
}

function install(core: Core<RenewalOptions>): RenewalOffer {
  const { options, session, keeperOf, lifetime } = core;
  const lock = createRenewalLock(core);
  const backOff = createBackOff(core);
  const renewer = createRenewer(core, lock, backOff);
  const usesCookie = (): boolean => options.refreshWith === 'cookie';

  session.watch(({ record, continues, reason }) => {
    const isSignIn = record && !continues && reason !== 'restore';
    if (isSignIn) pendingLogout(core).set();
  }, lifetime);

  // While the page was in the back/forward cache, a logout on the server's own page may have dropped the cookie.
  function onPageShow({ persisted }: PageTransitionEvent): void {
    const record = persisted && usesCookie() && session.get();
    if (record && keeperOf(record).renewal) renewer.renew().catch(() => undefined);
  }
  globalThis.addEventListener?.('pageshow', onPageShow, { signal: lifetime });

  return {
    ...renewalScheduler(core, renewer, backOff),
    lock,
    backOff,
    keeper: (record, base) => BACKEND_KEEPERS[options.refreshWith](core, record, base),
    request(request) {
      if (request.sender !== 'app' && usesCookie()) request.withCookies = true;
    },
    reply: replayAfter401(core, renewer),
  };
}

const RENEWAL: FeatureDefinition<RenewalOptions> = { feature: 'renewal', options: renewalOptions, install };

/** Renews the session ahead of its expiry and after a 401, with one request for all tabs. */
export function renewal(): Feature {
  return RENEWAL;
}
