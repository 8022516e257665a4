import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import { replayAfter401 } from './after-401.js';
import { createBackOff } from './back-off.js';
import { BACKEND_KEEPERS } from './backend-keepers.js';
import { createCookieLogout } from './cookie-logout.js';
import { RENEWAL, type RenewalOffer } from './key.js';
import { type RenewalOptions, renewalOptions } from './options.js';
import { createRenewalLock } from './renewal-lock.js';
import { renewalScheduler } from './renewal-scheduler.js';
import { createRenewer } from './renewer.js';

function install(core: Core<RenewalOptions>): RenewalOffer {
  const { options, session, keeperOf, lifetime } = core;
  const lock = createRenewalLock(core);
  const backOff = createBackOff(core);
  const renewer = createRenewer(core, lock, backOff);
  const usesCookie = (): boolean => options.refreshWith === 'cookie';
  const cookieLogout = createCookieLogout(core);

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
    cookieLogout,
    keeper: (record, base) => BACKEND_KEEPERS[options.refreshWith](core, record, base, cookieLogout),
    request(request) {
      if (request.sender !== 'app' && usesCookie()) request.withCookies = true;
    },
    reply: replayAfter401(core, renewer),
  };
}

const DEFINITION: FeatureDefinition<RenewalOptions> = { feature: RENEWAL, options: renewalOptions, install };

/** Renews the session ahead of its expiry and after a 401, with one request for all tabs. */
export function renewal(): Feature {
  return DEFINITION;
}
