import type { Redirect } from '../core/access/destinations.js';
import type { AuthApi } from '../core/auth-api.js';
import type { Claims } from '../core/base/jwt.js';
import { tokensIn } from '../core/session/tokens.js';

/** What apps use of aurelia-auth's `Authentication`, which its service held as `auth`. */
export interface OldAuthentication {
  /** @deprecated Use `NextUrl.url`. */
  initialUrl: string | null | undefined;
  /** @deprecated Use `NextUrl.url`. */
  setInitialUrl(url: string): void;
  /** @deprecated Use `getAccessToken`. */
  getToken(): string | null;
  /** @deprecated Use `setSession` for a reply's body, and `setToken` for a token. */
  setToken(response: unknown, redirect?: Redirect): void;
  /** @deprecated Use `logout`. This ends the session without telling the server. */
  removeToken(): void;
  /** @deprecated Use `getTokenPayload`. */
  getPayload(): Claims | null;
  /** @deprecated Use the service's `isAuthenticated`. */
  isAuthenticated(): boolean;
  /** @deprecated Use the option `loginRoute`. */
  getLoginRoute(): string;
  /** @deprecated Use `NextUrl.url` and the option `loginRedirect`. */
  getLoginRedirect(): string | false | null;
}

export function oldAuthentication(auth: AuthApi): OldAuthentication {
  const { options, events, session, ownTokens, returnPage, destinations, pageWatch } = auth.core();

  /** aurelia-auth kept a whole address, and apps set one. */
  function setInitialUrl(url: string | null | undefined): void {
    const withoutOrigin = url?.startsWith(`${location.origin}/`) ? url.slice(location.origin.length) : url;
    returnPage.set(destinations.of(withoutOrigin, null) || null);
  }

  return {
    get initialUrl() {
      return returnPage.get();
    },
    set initialUrl(url) {
      setInitialUrl(url);
    },
    setInitialUrl,
    getToken: () => auth.getAccessToken(),
    setToken(body, redirect) {
      try {
        const reply = { source: 'auth.setToken', body, response: new Response() };
        ownTokens.setTokens(typeof body === 'string' ? { accessToken: body } : tokensIn(reply, options), redirect);
      } catch (error) {
        events.fail(error);
      }
    },
    removeToken() {
      session.end('logout');
      pageWatch.afterLogout(true);
    },
    getPayload: () => auth.getTokenPayload(),
    isAuthenticated: () => auth.isAuthenticated(),
    getLoginRoute: () => options.loginRoute,
    getLoginRedirect: () => returnPage.get() ?? options.loginRedirect,
  };
}
