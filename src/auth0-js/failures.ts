import type { Auth0Error } from 'auth0-js';
import { AuthError, type AuthErrorCode } from '../core/base/auth-error.js';
import { isObject } from '../core/base/json.js';

/** auth0-js calls every failed check `invalid_token`, and a failed download of the keys too. Only the text tells them apart. */
const CHECKS: [RegExp, AuthErrorCode][] = [
  [/^Issuer /, 'issuer_mismatch'],
  [/^Nonce /, 'nonce_mismatch'],
  [/`state`/, 'state_mismatch'],
  [/ID token|access_token|public key/, 'token_invalid'],
];

/** Answers that say nothing of the session, which is therefore kept. */
const PASSING: Record<string, AuthErrorCode | undefined> = {
  timeout: 'timeout',
  origin_mismatch: 'config',
  server_error: 'http',
  temporarily_unavailable: 'http',
  too_many_requests: 'http',
};

/** The AuthError for what auth0-js gave a callback. Nothing of the original is kept: it holds the request, with its token. */
export function toFailure(failure: Auth0Error): AuthError {
  const error = failure.error ?? failure.code;
  const description = [failure.errorDescription, failure.description].find((text) => typeof text === 'string');
  const { statusCode: status, original } = failure as Auth0Error & { original?: unknown };
  if (status)
    return new AuthError('http', `Auth0 answered ${status}.`, {
      status,
      error: typeof error === 'string' ? error : undefined,
      description,
    });
  if (error === 'invalid_hash') return new AuthError('token_missing', `Auth0's answer was refused: ${description}.`);
  if (error === 'invalid_token') {
    const code = CHECKS.find(([pattern]) => pattern.test(description ?? ''))?.[1];
    return code
      ? new AuthError(code, `Auth0's answer was refused: ${description}`)
      : new AuthError('network', "Auth0's signing keys could not be fetched. Check the network and domain.");
  }
  if (!error || (isObject(original) && original.crossDomain))
    return new AuthError('network', 'No reply came from Auth0. Check the network, domain and Allowed Web Origins.');
  const advice =
    error === 'timeout' || error === 'origin_mismatch'
      ? " Check redirectUri, and that the app's origin is in Allowed Web Origins."
      : '';
  return new AuthError(PASSING[error] ?? 'provider_error', `auth0-js reported ${error}.${advice}`, {
    error,
    description,
  });
}

export function isAboutTime({ code, message }: AuthError): boolean {
  return code === 'token_invalid' && /\((exp|nbf|auth_time)\)/.test(message);
}
