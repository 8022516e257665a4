import type { Claims } from '../session/jwt.js';
import type { AuthStorage } from '../session/storage.js';
import type { Flow, PopupOptions, Provider } from '../sign-in/provider.js';

/** Where a value is in a reply: a key, a dotted path, or a function that finds it. */
export type ReplyProp = string | ReplyReader;

// Declared as a method, so that an app can give `body` the type of its own backend's reply.
type ReplyReader = { read(body: unknown, response: Response): unknown }['read'];

/** A route or address to go to. A falsy value means stay. */
export type RedirectOption = string | false | null;

/** An OAuth 1 or OAuth 2 provider whose answer the app's own backend exchanges for a token. */
export interface ProviderConfig {
  name?: string;
  type?: '1.0' | '2.0';
  clientId?: string;
  /** The backend's endpoint for the exchange. Default: `/auth/{name}`. */
  url?: string;
  authorizationEndpoint?: string;
  /** Default: the page's origin. */
  redirectUri?: string;
  scope?: string | string[];
  scopePrefix?: string;
  scopeDelimiter?: string;
  /** Default: `code`. With `token` in it, the provider's answer itself holds the tokens. */
  responseType?: string;
  /** Default: random. */
  state?: string | (() => string);
  nonce?: string | (() => string);
  display?: string;
  popupOptions?: PopupOptions;
  /** Parameters of the answer that are passed on to the backend. */
  responseParams?: string[];
  /** These three name URL parameters, whose values are this provider's fields of the same name in camelCase. */
  defaultUrlParams?: string[];
  requiredUrlParams?: string[];
  optionalUrlParams?: string[];
  flow?: Flow;
  /** Sends a PKCE challenge, and its `codeVerifier` to the backend, which must pass it on. */
  pkce?: boolean;
  [urlParam: string]: unknown;
}

/** The options in force. docs/options.md describes each. */
export interface CurrentOptions {
  baseUrl: string | null;
  loginUrl: string;
  signupUrl: string;
  profileUrl: string;
  unlinkUrl: string;
  unlinkMethod: string;
  logoutUrl: string | null;
  logoutMethod: string;
  requestFormat: 'json' | 'form';
  withCredentials: boolean;
  requestTimeoutSeconds: number;
  signInTimeoutSeconds: number;

  tokenRoot: string | false | null;
  responseTokenProp: ReplyProp;
  responseIdTokenProp: ReplyProp;
  responseRefreshTokenProp: ReplyProp;
  responseExpiresInProp: ReplyProp;

  loginOnSignup: boolean;
  loginRoute: string;
  signupRoute: string;
  forbiddenRoute: string | null;
  loginRedirect: RedirectOption;
  logoutRedirect: RedirectOption;
  signupRedirect: RedirectOption;
  rolesClaim: string | ((claims: Claims) => unknown);

  httpInterceptor: boolean;
  authHeader: string;
  authToken: string | null;
  allowedOrigins: string[] | null;
  csrf: { cookie: string; header: string; url?: string } | null;

  session: 'token' | 'cookie';
  storage: 'localStorage' | 'sessionStorage' | 'memory' | AuthStorage;
  tokenPrefix: string | null;
  tokenName: string;
  idTokenName: string;
  refreshTokenUrl: string | null;
  refreshWith: 'refreshToken' | 'accessToken' | 'cookie';
  refreshBody: ((token: string) => object | string | undefined) | null;
  refreshMarginSeconds: number;
  logoutOnInvalidToken: boolean;

  platform: 'browser' | 'mobile';
  providers: Record<string, ProviderConfig | Provider>;
}

/** What `configure` takes: any of the options. */
export type AuthOptions = Partial<CurrentOptions>;
