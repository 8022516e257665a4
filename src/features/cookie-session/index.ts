import { andThen } from '../../core/base/waiting.js';
import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { renewal } from '../renewal/index.js';
import { RENEWAL, type RenewalOffer } from '../renewal/key.js';
import type { RenewalOptions } from '../renewal/options.js';
import { createCookieKeeper } from './cookie-keeper.js';
import { addCsrfHeader } from './csrf.js';
import { type CookieSessionOptions, cookieSessionOptions } from './options.js';

type Options = CookieSessionOptions & RenewalOptions;

function install(core: Core<Options>): Hooks {
  const { options, profile, authorizer, lifetime } = core;
  const { cookieLogout } = core.feature(RENEWAL) as RenewalOffer;
  const cookieKeeper = createCookieKeeper(core, cookieLogout);
  const isOn = (): boolean => options.session === 'cookie';

  // While the page was in the back/forward cache, the user may have logged out, or in, on the server's own pages.
  function onPageShow({ persisted }: PageTransitionEvent): void {
    if (persisted && isOn()) profile.get().catch(() => undefined);
  }
  globalThis.addEventListener?.('pageshow', onPageShow, { signal: lifetime });

  return {
    keeper: (record, base) => (isOn() && !record?.accessToken ? cookieKeeper(record) : base),
    request(request) {
      if (!(isOn() || options.csrf) || !authorizer.isForOwnServer(request)) return undefined;
      if (isOn()) request.withCookies = true;
      // The browser would still add the cookie of the user who has left.
      const mustWait = isOn() && request.sender === 'app' && !request.sentFor && cookieLogout.isPending();
      return andThen(mustWait ? cookieLogout.finished() : undefined, () => addCsrfHeader(core, request));
    },
  };
}

// A restore needs the back-off and the lock of a renewal.
const COOKIE_SESSION: FeatureDefinition<Options> = {
  feature: 'cookieSession',
  needs: [/* @__PURE__ */ renewal()],
  options: cookieSessionOptions,
  install,
};

/** Sessions that live in the server's cookie, and the CSRF header. */
export function cookieSession(): Feature {
  return COOKIE_SESSION;
}
