import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { renewal } from '../renewal/index.js';
import type { RenewalOptions } from '../renewal/options.js';
import { createCookieKeeper } from './cookie-keeper.js';
import { addCsrfHeader } from './csrf.js';
import { type CookieSessionOptions, cookieSessionOptions } from './options.js';

type Options = CookieSessionOptions & RenewalOptions;

function install(core: Core<Options>): Hooks {
  const { options, profile, lifetime } = core;
  const cookieKeeper = createCookieKeeper(core);
  const isOn = (): boolean => options.session === 'cookie';

  // While the page was in the back/forward cache, the user may have logged out, or in, on the server's own pages.
  function onPageShow({ persisted }: PageTransitionEvent): void {
    if (persisted && isOn()) profile.get().catch(() => undefined);
  }
  globalThis.addEventListener?.('pageshow', onPageShow, { signal: lifetime });

  return {
    keeper: (record, base) => (isOn() && !record?.accessToken ? cookieKeeper(record) : base),
    request(request) {
      if (isOn()) request.withCookies = true;
      return addCsrfHeader(core, request);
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
