import type { Failure } from '../base/failure.js';
import type { AuthUser } from '../base/jwt.js';
import type { AuthStorage } from '../base/storage.js';
import type { AuthFormFields } from './form-fields.js';

/** Where a value is in a reply: a key, a dotted path, or a function that finds it. */
export type ReplyProp = string | ReplyReader;

// Declared as a method, so that an app can give `body` the type of its own backend's reply.
type ReplyReader = { read(body: unknown, response: Response): unknown }['read'];

type UserReader = { read(body: unknown): unknown }['read'];

/** A route or address to go to. A falsy value means stay. */
export type RedirectOption = string | false | null;

/** What a feature function returns, for the option `features`. */
export interface Feature {
  readonly feature: string;
}

// Declared as a method for the same reason.
type FailureReader = { read(body: unknown, response: Response): Failure | null | false | undefined }['read'];

/** What is known of a backend. The app's own options, flows and fields win over it. */
export interface Preset<Options> {
  options?: Partial<Omit<Options, 'features' | 'backend'>>;
  /** The features that its options and flows need. */
  features?: Feature[];
  /** For `<auth-form>` alone. */
  fields?: AuthFormFields;
}

/** The options that every app has. A feature declares its own. docs/options.md describes them all. */
export interface KernelOptions {
  features: Feature[];
  backend: Preset<KernelOptions> | null;
  readFailure: FailureReader | null;

  baseUrl: string | null;
  loginUrl: string;
  signupUrl: string | false;
  profileUrl: string;
  profileMethod: string;
  unlinkUrl: string;
  unlinkMethod: string;
  logoutUrl: string | null;
  logoutMethod: string;
  requestFormat: 'json' | 'form';
  requestTimeoutSeconds: number;
  signInTimeoutSeconds: number;

  tokenRoot: string | false | null;
  responseTokenProp: ReplyProp;
  responseIdTokenProp: ReplyProp;
  responseRefreshTokenProp: ReplyProp;
  responseExpiresInProp: ReplyProp;
  responseUserProp: string | UserReader | null;

  loginOnSignup: boolean;
  loginRoute: string;
  signupRoute: string;
  forbiddenRoute: string | null;
  loginRedirect: RedirectOption;
  logoutRedirect: RedirectOption;
  signupRedirect: RedirectOption;
  userIdProp: string | ((user: AuthUser) => unknown) | null;
  rolesClaim: string | ((user: AuthUser) => unknown);
  permissionsClaim: string | ((user: AuthUser) => unknown);

  httpInterceptor: boolean;
  authHeader: string;
  authToken: string | null;
  allowedOrigins: string[] | null;
  logoutOnInvalidToken: boolean;

  storage: 'localStorage' | 'sessionStorage' | 'memory' | AuthStorage;
  tokenPrefix: string | null;
  tokenName: string;
  idTokenName: string;
}
