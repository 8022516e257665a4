import { type Failure, type FailureReason, meaningOf } from './failure.js';
import { valueAt } from './json.js';

export type AuthErrorCode =
  | 'aborted'
  | 'config'
  | 'discovery'
  | 'http'
  | 'insecure_context'
  | 'issuer_mismatch'
  | 'network'
  | 'nonce_mismatch'
  | 'passkey_exists'
  | 'passkey_unavailable'
  | 'popup_blocked'
  | 'popup_closed'
  | 'provider_error'
  | 'second_factor'
  | 'session_expired'
  | 'state_mismatch'
  | 'storage_blocked'
  | 'subject_mismatch'
  | 'timeout'
  | 'token_invalid'
  | 'token_missing';

export interface AuthErrorDetails {
  status?: number;
  statusText?: string;
  headers?: Headers;
  body?: unknown;
  error?: string;
  description?: string;
  /** What the reply means. */
  failure?: Failure;
}

/** Every failure of the plugin. Branch on `code`: the message is for developers and may change. */
export class AuthError extends Error {
  override name = 'AuthError';
  readonly code: AuthErrorCode;
  /** The reply's HTTP status. */
  declare readonly status?: number;
  /** The reply's status text. HTTP/2 has none. */
  declare readonly statusText?: string;
  /** The reply's headers. */
  declare readonly headers?: Headers;
  /** The reply's body, parsed if it is JSON. */
  declare readonly body?: unknown;
  /** The provider's OAuth error code, such as `access_denied`. */
  declare readonly error?: string;
  /** The provider's `error_description`. */
  declare readonly description?: string;
  /** Why the backend has said no, where its reply tells. */
  declare readonly reason?: FailureReason;
  /** The backend's complaints about each field, by the field's key. */
  declare readonly fields?: Record<string, string[]>;
  /** @internal The sentence for users that `readFailure` gave. */
  declare readonly sentence?: string;
  /** @internal The backend took a sign-in, and yet there is no session. Any status is not that of a refused secret. */
  declare readonly gaveNoSession?: boolean;

  constructor(code: AuthErrorCode, message: string, { body, headers, failure, ...plain }: AuthErrorDetails = {}) {
    super(message);
    this.code = code;
    Object.assign(this, plain);
    // A reply can hold a token or echo a password, so it stays out of whatever serialises this error.
    Object.defineProperties(this, { body: { value: body }, headers: { value: headers } });
    if (failure) explain(this, failure);
  }

  /** The same as `body`, for code that expects a `Response`. */
  async json<Body = unknown>(): Promise<Body> {
    return this.body as Body;
  }

  /** The reply's body as text. */
  async text(): Promise<string> {
    return typeof this.body === 'string' ? this.body : (JSON.stringify(this.body ?? undefined) ?? '');
  }
}

/** Gives an error the meaning of a reply, in place of any other. Only the reason is serialised with it. */
export function explain(error: AuthError, { reason, fields, message }: Failure, gaveNoSession?: boolean): AuthError {
  for (const [name, value] of Object.entries({ reason, fields, sentence: message, gaveNoSession })) {
    Object.defineProperty(error, name, { value, configurable: true, enumerable: name === 'reason' && Boolean(value) });
  }
  return error;
}

/** Wraps what an app's own function threw. Its text may quote a token, so only its kind is kept. */
export function toAuthError(thrown: unknown): AuthError {
  if (thrown instanceof AuthError) return thrown;
  const kind = thrown instanceof Error ? thrown.name : typeof thrown;
  return new AuthError('config', `A function or value given to the plugin threw: ${kind}. The error's body holds it.`, {
    body: thrown,
  });
}

/** The details of a reply that is no success, with OAuth's two error fields if its body has them. */
export function detailsOf(response: Response, body: unknown): AuthErrorDetails {
  const { status, statusText, headers } = response;
  const textAt = (key: string): string | undefined => {
    const value = valueAt(body, key);
    return typeof value === 'string' ? value : undefined;
  };
  const oauth = { error: textAt('error'), description: textAt('error_description') };
  return { status, statusText, headers, body, ...oauth, failure: meaningOf(response) };
}

/** For an option's function that threw. Its text may quote a token. */
export function optionFailure(name: string, thrown: unknown): AuthError {
  return new AuthError('config', `The option ${name} threw. The error's body holds what.`, { body: thrown });
}

export function aborted(): AuthError {
  return new AuthError('aborted', 'The call was cancelled by its signal, a logout or a newer sign-in.');
}

/** For an option or a call that needs a feature which the app has not listed. */
export function missingFeature(subject: string, feature: string): AuthError {
  return new AuthError('config', `${subject} needs ${feature}. Add it to the option features.`);
}
