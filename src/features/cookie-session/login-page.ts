// A login page on the server, as a backend for the frontend has one.
import { isWebAddress } from '../../core/base/address.js';
import { AuthError } from '../../core/base/auth-error.js';
import { sleep } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { watchLogouts } from '../../core/session/logout-mark.js';
import { storedValue } from '../../core/session/storage-keys.js';
import { toRoute } from '../../core/access/routes.js';
import type { CookieLogout } from '../renewal/cookie-logout.js';
import type { CookieSessionOptions } from './options.js';

/** A visitor who is back this soon, and signed out still or again, would go round for ever. */
const LOOP_MS = 10_000;

export interface LoginPage {
  /** The page's whole address, once a sign-in may begin there. It leads back to a path of the app's origin. */
  open(returnTo: string): Promise<string>;
  hooks: Hooks;
}

export function createLoginPage(core: Core<CookieSessionOptions>, logout: CookieLogout): LoginPage {
  const { options, host, events, session, backend, keeperOf, returnPage, destinations } = core;
  const isOn = (): boolean => options.session === 'cookie' && Boolean(options.loginPageUrl);
  const hasLoggedOut = watchLogouts(core, session, isOn);
  const leftAt = storedValue(options, 'login_page', 'sessionStorage');
  let leaving: Promise<void> | undefined;

  async function open(returnTo: string): Promise<string> {
    if (!isOn()) throw new AuthError('config', "A login page on the server needs loginPageUrl and session: 'cookie'.");
    // Two slashes would name another site.
    const endpoint = options.loginPageUrl?.(returnTo.replace(/^[/\\]*/, '/'));
    const address = typeof endpoint === 'string' ? backend.addressOf(endpoint) : '';
    if (!isWebAddress(address))
      throw new AuthError('config', 'loginPageUrl must give a path, or an http or https address.');
    // The cookie of a logout that still fails would sign its user in again at Back.
    await keeperOf(null).beforeSignIn?.({ actsOnAccount: true });
    logout.clearPending();
    return address;
  }

  async function leave(route: string): Promise<void> {
    const returnTo = host.navigation.addressOf(route);
    const address = await open(returnTo);
    leftAt.set(String(Date.now()));
    // Back must not lead to an address that sends the visitor here again.
    location[location.href === location.origin + returnTo ? 'replace' : 'assign'](address);
    const back = new AbortController();
    addEventListener('pageshow', ({ persisted }) => persisted && back.abort(), { signal: back.signal });
    await sleep(options.requestTimeoutSeconds * 1000, back.signal);
    back.abort();
  }

  function loginPage(route: string): Promise<void> | undefined {
    if (!isOn() || hasLoggedOut() || destinations.isHeld()) return undefined;
    if (!leaving && Math.abs(Date.now() - Number(leftAt.get())) < LOOP_MS) return undefined;
    // A tab that cannot remember its visit could not tell a loop.
    if (!leaving && !leftAt.set(String(Date.now()))) return undefined;
    return (leaving ??= leave(route)
      .catch((error: unknown) => void events.report(error))
      .finally(() => (leaving = undefined)));
  }

  function visitLoginPage(): Promise<void> {
    const shown = host.navigation.route() ?? '/';
    const onward = returnPage.isForSigningIn(shown) ? destinations.of(null, options.loginRedirect) || '/' : shown;
    return leave(returnPage.take() ?? toRoute(isWebAddress(onward) ? '/' : onward));
  }

  return { open, hooks: { loginPage, calls: { visitLoginPage } } };
}
