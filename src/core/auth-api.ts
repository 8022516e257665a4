import type { Redirect } from './access/destinations.js';
import { hasPermission, hasRole } from './access/rules.js';
import { AuthError } from './base/auth-error.js';
import type { AuthEvents, Subscription } from './base/events.js';
import { type AuthUser, type Claims, jwtClaims } from './base/jwt.js';
import type { Core } from './core.js';
import type { AuthenticateOptions } from './hooks.js';
import type { TokenInterceptor } from './http/fetch-interceptor.js';
import type { XhrInterceptor } from './http/xhr-interceptor.js';
import type { LoginOptions } from './sign-in/sign-in.js';

/** What `AuthService` offers on both Aurelia versions. `Body` is the type of the backend's reply, which only the app knows. */
export abstract class AuthApi {
  /** Whether somebody is signed in. A plain property, so bindings observe it without dirty checking. */
  authenticated = false;
  /** The signed-in user's claims; null when signed out, or when the token is opaque. */
  claims: Claims | null = null;
  /** All that is known of the user: the profile, laid over `claims`. Null when signed out. Bindings observe it too. */
  user: AuthUser | null = null;
  /** Puts the token on an aurelia-fetch-client's requests, and renews it on a 401. */
  readonly tokenInterceptor: TokenInterceptor;
  readonly token_interceptor: TokenInterceptor;
  /** The same for aurelia-http-client. */
  readonly xhrInterceptor: XhrInterceptor;
  /** @internal A function, so that neither a binding's proxy nor a serialiser reaches into the core. */
  readonly core: () => Core;

  /** @internal */
  constructor(core: Core) {
    this.core = () => core;
    this.tokenInterceptor = this.token_interceptor = core.fetchRules.interceptor;
    this.xhrInterceptor = core.xhrInterceptor;
    const follow = (): void => {
      this.authenticated = core.session.get() !== null;
      this.claims = core.session.claims();
      this.user = core.user.get();
    };
    core.session.watch(follow);
    core.user.watch(follow);
    follow();
  }

  /** Signs in with a password. Takes the fields one by one, as an object, or as an encoded form. */
  login<Body = unknown>(email: string, password: string, options?: LoginOptions | null): Promise<Body>;
  login<Body = unknown>(credentials: object | string, options?: LoginOptions | null): Promise<Body>;
  login(...args: unknown[]): Promise<unknown> {
    const [email, password] = args;
    const oneByOne = typeof password === 'string';
    const [options, ...surplus] = args.slice(oneByOne ? 2 : 1);
    warnOfSurplus(this, 'login', surplus);
    return reported(this, (core) =>
      core.submitCredentials('login', oneByOne ? { email, password } : args[0], options as LoginOptions),
    );
  }

  /** Creates an account and, with `loginOnSignup`, signs in to it. */
  signup<Body = unknown>(
    displayName: string,
    email: string,
    password: string,
    options?: LoginOptions | null,
  ): Promise<Body>;
  signup<Body = unknown>(fields: object, options?: LoginOptions | null): Promise<Body>;
  signup(...args: unknown[]): Promise<unknown> {
    const [displayName, email, password] = args;
    const oneByOne = !args[0] || typeof args[0] !== 'object';
    const [options, ...surplus] = args.slice(oneByOne ? 3 : 1);
    warnOfSurplus(this, 'signup', surplus);
    return reported(this, (core) =>
      core.submitCredentials('signup', oneByOne ? { displayName, email, password } : args[0], options as LoginOptions),
    );
  }

  /** Takes the parsed body of a login reply that the app got by itself, and acts as `login` does with it. */
  setSession<Body = unknown>(body: Body, options?: LoginOptions | null): Promise<Body> {
    return reported(this, (core) => core.ownTokens.setSession(body, options));
  }

  /** Signs in at a provider, or links it to the signed-in account. For a popup, call it directly in a click handler. */
  authenticate<Body = unknown>(
    name: string,
    redirect?: Redirect,
    userData?: object | null,
    options?: AuthenticateOptions,
  ): Promise<Body> {
    const request = { ...options, name, redirect, userData: userData ?? undefined };
    return reported(this, async (core) => core.call('authenticate')?.(request));
  }

  /** How the redirect that led to this page load ended: the same outcome at every call, and null if there was none. */
  handleAuthentication<Body = unknown>(): Promise<Body | null> {
    return reported(this, async (core) => core.call('handleAuthentication')?.());
  }

  /** Leaves for `loginPageUrl`, to come back to the page that was wanted. It resolves only if the page is not left after all. */
  visitLoginPage(): Promise<void> {
    return reported(this, async (core) => core.call('visitLoginPage')?.());
  }

  /** Ends the session here, whatever the server answers. */
  logout(redirect?: Redirect): Promise<void>;
  logout(redirect?: Redirect, ...surplus: unknown[]): Promise<void> {
    warnOfSurplus(this, 'logout', surplus);
    return reported(this, (core) => core.logout(redirect));
  }

  unlink<Body = unknown>(name: string): Promise<Body>;
  unlink(name: string, ...surplus: unknown[]): Promise<unknown> {
    warnOfSurplus(this, 'unlink', surplus);
    return reported(this, (core) => core.profile.unlink(name));
  }

  getMe<Body = unknown>(): Promise<Body>;
  getMe(...surplus: unknown[]): Promise<unknown> {
    warnOfSurplus(this, 'getMe', surplus);
    return reported(this, (core) => core.profile.get());
  }

  updateMe<Body = unknown>(body: object): Promise<Body>;
  updateMe(body: object, ...surplus: unknown[]): Promise<unknown> {
    warnOfSurplus(this, 'updateMe', surplus);
    return reported(this, (core) => core.profile.update(body));
  }

  /** Like `authenticated`, but looks at the storage and the clock first. */
  isAuthenticated(): boolean;
  isAuthenticated(callback?: unknown): boolean {
    if (callback) warnOfSurplus(this, 'isAuthenticated', [callback]);
    this.core().session.get();
    // Aurelia 1 observes the property with a bound getter, which makes a plain read as slow as all the rest.
    return Reflect.get(this, 'authenticated');
  }

  /** Whether the user has any of the roles. */
  hasRole(...roles: string[]): boolean {
    return this.isAuthenticated() && hasRole(this.core(), this.user, roles.flat());
  }

  /** Whether the user has all of the permissions. */
  hasPermission(...names: string[]): boolean {
    return this.isAuthenticated() && hasPermission(this.core(), this.user, names.flat());
  }

  /** The access token as it is, even if it is waiting to be renewed. */
  getAccessToken(): string | null {
    return this.core().session.get()?.accessToken ?? null;
  }

  getRefreshToken(): string | null {
    return this.core().session.get()?.refreshToken ?? null;
  }

  /** The access token, renewed first if that is due. With an address, the token of the API that it is under. */
  getFreshToken(address?: string): Promise<string | null> {
    return reported(this, async ({ readiness, authorizer }) => {
      if (typeof address !== 'string') return readiness.freshToken();
      const getToken = authorizer.tokenFor(new URL(address, document.baseURI).href);
      if (!getToken)
        throw new AuthError('config', "The address given to getFreshToken is under none of a provider's apis.");
      await readiness.wait('valid');
      return getToken();
    });
  }

  /** Renews the session now, and resolves with the new access token. */
  updateToken(): Promise<string | null> {
    return reported(this, async (core) => {
      await core.call('updateToken')?.();
      return core.session.get()?.accessToken ?? null;
    });
  }

  /** When the access token runs out, in milliseconds by this device's clock; null if that is unknown. */
  getExpiresAt(): number | null {
    return this.core().session.get()?.expiresAt ?? null;
  }

  getTokenPayload(): Claims | null {
    return jwtClaims(this.getAccessToken());
  }

  getIdTokenPayload(): Claims | null {
    return jwtClaims(this.core().session.get()?.idToken);
  }

  /** Signs in with a token that the app got by itself, and navigates as a login does. */
  setToken(token: string, redirect?: Redirect): void {
    const { ownTokens, events } = this.core();
    try {
      ownTokens.setTokens({ accessToken: token }, redirect);
    } catch (error) {
      events.fail(error);
    }
  }

  /** The browser's `fetch`, under the interceptor's rules. */
  fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
    return this.core().fetchRules.fetch(input, init);
  }

  on<Name extends keyof AuthEvents>(event: Name, listener: (payload: AuthEvents[Name]) => void): Subscription {
    return this.core().events.on(event, listener);
  }
}

/** aurelia-authentication's methods of the same names take more arguments, which must not vanish unnoticed. */
function warnOfSurplus(api: AuthApi, method: string, surplus: unknown[]): void {
  if (surplus.some(Boolean)) api.core().warn(`${method} ignores its last arguments. See "Moving over" in the manual.`);
}

/** Runs a call so that its failure is an AuthError, is logged, and is published. */
function reported<Result>(api: AuthApi, call: (core: Core) => Promise<unknown>): Promise<Result> {
  const core = api.core();
  return call(core).catch(core.events.fail) as Promise<Result>;
}
