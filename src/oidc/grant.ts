// Whatever a sign-in was granted, its renewals must name again: Entra refuses a refresh without a scope.
import { isObject } from '../core/base/json.js';
import type { Tokens } from '../core/session/tokens.js';

/** What an access token is for, as a token request names it. */
export interface Target {
  scope?: string;
  resource?: string;
  audience?: string;
}

const OPENID_SCOPE = /^(openid|profile|email|address|phone|offline_access)$/;

/** Each scope once, from strings and lists. */
export function scopesIn(...scopes: (string | string[] | undefined)[]): string[] {
  return [...new Set(scopes.flat().join(' ').split(/\s+/))].filter(Boolean);
}

/** What a sign-in with this scope and these parameters asks for. */
export function askedTarget(scope: string | string[] | undefined, params: Target = {}): Target {
  const { resource, audience } = params;
  return { scope: scopesIn('openid', scope ?? params.scope ?? 'profile email').join(' '), resource, audience };
}

/** A reply for an API lists that API's scopes alone, and a refresh without `openid` would bring no ID token. */
export function grantedTarget(asked: Target, replyScope: string | undefined): Target {
  const granted = scopesIn(replyScope || asked.scope);
  const unlisted = granted.includes('openid') ? [] : scopesIn(asked.scope).filter((each) => OPENID_SCOPE.test(each));
  return { ...asked, scope: scopesIn(unlisted, granted).join(' ') };
}

/** What to name in a session's refresh, the best first. Release 0.1.0 stored no grant, and named nothing. */
export function refreshTargets(tokens: Tokens, configured: Target): Target[] {
  const granted = tokens.extras?.granted;
  if (!isObject(granted)) return [{}, configured];
  return granted.scope ? [granted, { ...granted, scope: undefined }] : [granted];
}
