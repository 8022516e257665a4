import { andThen } from '../../core/base/waiting.js';
import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import { renewal } from '../renewal/index.js';
import { RENEWAL, type RenewalOffer } from '../renewal/key.js';
import { createLogoutVisit } from '../renewal/logout-visit.js';
import type { RenewalOptions } from '../renewal/options.js';
import { createCookieKeeper } from './cookie-keeper.js';
import { createCsrf } from './csrf.js';
import { COOKIE_SESSION, type CookieSessionOffer } from './key.js';
import { createLoginPage } from './login-page.js';
import { type CookieSessionOptions, cookieSessionOptions } from './options.js';

type Options = CookieSessionOptions & RenewalOptions;

function install(core: Core<Options>): CookieSessionOffer {
  const { options, session, authorizer, lifetime } = core;
  const { cookieLogout } = core.feature(RENEWAL) as RenewalOffer;
  const logoutVisit = createLogoutVisit(core);
  logoutVisit.arrived();
  const cookieKeeper = createCookieKeeper(core, cookieLogout, logoutVisit);
  const loginPage = createLoginPage(core, cookieLogout);
  const addCsrfToken = createCsrf(core);
  const isOn = (): boolean => options.session === 'cookie';

  // While the page was in the back/forward cache, the user may have logged out, or in, on the server's own pages.
  function onPageShow({ persisted }: PageTransitionEvent): void {
    if (persisted && isOn())
      cookieKeeper(session.get())
        .getUser()
        .catch(() => undefined);
  }
  globalThis.addEventListener?.('pageshow', onPageShow, { signal: lifetime });

  return {
    ...loginPage.hooks,
    openLoginPage: loginPage.open,
    configured: logoutVisit.arrived,
    keeper: (record, base) => (isOn() && !record?.accessToken ? cookieKeeper(record) : base),
    request(request) {
      if (!(isOn() || options.csrf) || !authorizer.isForOwnServer(request)) return undefined;
      if (isOn()) request.withCookies = true;
      // The browser would still add the cookie of the user who has left.
      const mustWait = isOn() && request.sender === 'app' && !request.sentFor && cookieLogout.isPending();
      return andThen(mustWait ? cookieLogout.finished() : undefined, () => addCsrfToken(request));
    },
  };
}

// A restore needs the back-off and the lock of a renewal.
const DEFINITION: FeatureDefinition<Options> = {
  feature: COOKIE_SESSION,
  needs: [/* @__PURE__ */ renewal()],
  options: cookieSessionOptions,
  install,
};

/** Sessions that live in the server's cookie, its login page, and the CSRF token. */
export function cookieSession(): Feature {
  return DEFINITION;
}
