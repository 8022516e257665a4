import { AuthError } from '../../core/base/auth-error.js';
import type { Answer } from './provider.js';

/** A provider's answer has at least one of these. */
const OUTCOMES = ['code', 'error', 'access_token', 'id_token', 'oauth_verifier', 'denied'];

/** Some providers leave a base64 value's plus signs unescaped, and no code or token holds a space. */
function withPlusSigns(name: string, value: string): string {
  return /(code|token|verifier)$/.test(name) ? value.replace(/ /g, '+') : value;
}

/** The answer in an address, or undefined if it holds none. */
export function callbackParamsIn(address: string): Answer | undefined {
  const { search, hash } = new URL(address);
  // The fragment may be a route before it is an answer: #/callback?code=1, #/callback#code=1, #/code=1.
  const fragment = hash.replace(/#_(=_)?$/, '').replace(/^#(?:[^=?#]*[?#]|\/)?/, '');
  const fields = [...new URLSearchParams(fragment.includes('=') ? fragment : ''), ...new URLSearchParams(search)];
  const answer = Object.fromEntries(fields.map(([name, value]) => [name, withPlusSigns(name, value)]));
  return OUTCOMES.some((name) => name in answer) ? answer : undefined;
}

/** What ties an answer to its attempt. OAuth 1 has no `state`, but sends the request token back. */
export function stateOf(answer: Answer): string | undefined {
  return answer.oauth_token ?? answer.denied ?? answer.state;
}

/** Whether an address is the redirect URI, with any query and fragment. */
export function isAt(address: string, redirectUri: string): boolean {
  const pageOf = (url: string): string => new URL(url, location.href).href.replace(/\/?([?#].*)?$/, '');
  return pageOf(address) === pageOf(redirectUri);
}

/** Whether an address shows the same hash route as the redirect URI, whatever parameters follow that. */
export function isAtRouteOf(address: string, redirectUri: string): boolean {
  const routeOf = (url: string): string =>
    /^#\/?([^=?#]*?)\/?([?#]|$)/.exec(new URL(url, location.href).hash)?.[1] ?? '';
  return isAt(address, redirectUri) && routeOf(address) === routeOf(redirectUri);
}

export function stateMismatch(): AuthError {
  return new AuthError(
    'state_mismatch',
    "The provider's answer lacks the state of a sign-in that is under way here. Start again.",
  );
}

/** Throws unless the answer belongs to the attempt and grants it. */
export function checkCallback(answer: Answer, expectedState: string): void {
  const state = stateOf(answer);
  const error = answer.error ?? (answer.denied && 'access_denied');
  // Some providers leave the state off a refusal, which signs nobody in either way.
  if (state !== expectedState && (state || !error)) throw stateMismatch();
  if (error)
    throw new AuthError('provider_error', `The provider answered ${error}.`, {
      error,
      description: answer.error_description,
    });
}
