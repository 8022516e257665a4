import type { Redirect } from './access/guard.js';
import { hasRole } from './access/rules.js';
import type { Core } from './core.js';
import type { AuthEvents, Subscription } from './events.js';
import type { TokenInterceptor } from './http/fetch-interceptor.js';
import type { XhrInterceptor } from './http/xhr-interceptor.js';
import { type Claims, jwtClaims } from './session/jwt.js';
import type { AuthenticateOptions } from './sign-in/attempt.js';
import type { LoginOptions } from './sign-in/password.js';

/** What `AuthService` offers on both Aurelia versions. `Body` is the type of the backend's reply, which only the app knows. */
export abstract class AuthApi {
  /** Whether somebody is signed in. A plain property, so bindings observe it without dirty checking. */
  authenticated = false;
  /** The signed-in user's claims; null when signed out, or when the token is opaque. */
  claims: Claims | null = null;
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
    };
    core.session.watch(follow);
    follow();
  }

  /** Signs in with a password. Takes the fields one by one, as an object, or as an encoded form. */
  login<Body = unknown>(email: string, password: string, options?: LoginOptions): Promise<Body>;
  login<Body = unknown>(credentials: object | string, options?: LoginOptions): Promise<Body>;
  login(first: object | string, second?: string | LoginOptions, third?: LoginOptions): Promise<unknown> {
    return reported(this, (core) =>
      typeof second === 'string'
        ? core.submitCredentials('login', { email: first, password: second }, third)
        : core.submitCredentials('login', first, second ?? undefined),
    );
  }

  /** Creates an account and, with `loginOnSignup`, signs in to it. */
  signup<Body = unknown>(displayName: string, email: string, password: string, options?: LoginOptions): Promise<Body>;
  signup<Body = unknown>(fields: object, options?: LoginOptions): Promise<Body>;
  signup(
    first: object | string,
    second?: string | LoginOptions,
    password?: string,
    options?: LoginOptions,
  ): Promise<unknown> {
    return reported(this, (core) =>
      first && typeof first === 'object'
        ? core.submitCredentials('signup', first, (second ?? undefined) as LoginOptions | undefined)
        : core.submitCredentials('signup', { displayName: first, email: second, password }, options),
    );
  }

  /** Signs in at a provider, or links it to the signed-in account. For a popup, call it directly in a click handler. */
  authenticate<Body = unknown>(
    name: string,
    redirect?: Redirect,
    userData?: object | null,
    options?: AuthenticateOptions,
  ): Promise<Body> {
    return reported(this, (core) => core.authenticate({ ...options, name, redirect, userData: userData ?? undefined }));
  }

  /** How the redirect that led to this page load ended: the same outcome at every call, and null if there was none. */
  handleAuthentication<Body = unknown>(): Promise<Body | null> {
    return reported(this, (core) => core.callbackOutcome());
  }

  /** Ends the session here, whatever the server answers. */
  logout(redirect?: Redirect): Promise<void> {
    return reported(this, (core) => core.logout(redirect));
  }

  unlink<Body = unknown>(name: string): Promise<Body> {
    return reported(this, (core) => core.account.unlink(name));
  }

  getMe<Body = unknown>(): Promise<Body> {
    return reported(this, (core) => core.account.getMe());
  }

  updateMe<Body = unknown>(body: object): Promise<Body> {
    return reported(this, (core) => core.account.updateMe(body));
  }

  /** Like `authenticated`, but looks at the storage and the clock first. */
  isAuthenticated(): boolean {
    this.core().session.get();
    return this.authenticated;
  }

  /** Whether the user has any of the roles. */
  hasRole(...roles: string[]): boolean {
    return this.isAuthenticated() && hasRole(this.claims, this.core().options, roles);
  }

  /** The access token as it is, even if it is waiting to be renewed. */
  getAccessToken(): string | null {
    return this.core().session.get()?.accessToken || null;
  }

  /** The access token, renewed first if that is due. */
  getFreshToken(): Promise<string | null> {
    return reported(this, (core) => core.upkeep.freshToken());
  }

  /** Renews the session now, and resolves with the new access token. */
  updateToken(): Promise<string | null> {
    return reported(this, (core) => core.upkeep.renewNow());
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
    const { account, events } = this.core();
    try {
      account.setToken(token, redirect);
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

/** Runs a call so that its failure is an AuthError, is logged, and is published. */
function reported<Result>(api: AuthApi, call: (core: Core) => Promise<unknown>): Promise<Result> {
  const core = api.core();
  return call(core).catch(core.events.fail) as Promise<Result>;
}
