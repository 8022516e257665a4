// Whatever a sign-in was granted, its renewals must name again: Entra refuses a refresh without a scope.
import { isObject, parseJson, valueAt } from '../core/base/json.js';
import type { Core } from '../core/core.js';
import type { SessionRecord } from '../core/session/record.js';
import { storedValue } from '../core/session/storage-keys.js';

/** What an access token is for, as a token request names it. */
export interface Target {
  scope?: string;
  resource?: string;
  audience?: string;
}

/** What a session's own token is for, and in `apis` the scopes and resources that its sign-in asked for besides. */
export interface Granted extends Target {
  apis?: string;
}

const OPENID_SCOPE = /^(openid|profile|email|address|phone|offline_access)$/;

/** Entra takes no other scope of an API beside one of these. */
export const isDefaultScope = (scope: string): boolean => scope.endsWith('/.default');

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
export function grantedBy({ scope, resource, audience, apis }: Granted, replyScope: string | undefined): Granted {
  const asked = scopesIn(scope);
  if (scopesIn(asked, replyScope).some(isDefaultScope)) return { scope, resource, audience, apis };
  const isOwn = (each: string): boolean => asked.includes(each) || !scopesIn(apis).includes(each);
  const granted = scopesIn(replyScope || asked).filter(isOwn);
  const unlisted = granted.includes('openid') ? [] : asked.filter((each) => OPENID_SCOPE.test(each));
  return { scope: scopesIn(unlisted, granted).join(' '), resource, audience, apis };
}

/** What to name in a session's refresh, the best first. Release 0.1.0 stored no grant, and named nothing. */
export function refreshTargets(granted: Granted | undefined, configured: Target): Target[] {
  if (!granted) return [{}, configured];
  const { resource, audience } = granted;
  // Release 0.2.0 stored Entra's reply, which lists `.default` beside the scopes that it stands for.
  const stored = scopesIn(granted.scope);
  const mayBeNamed = (each: string): boolean =>
    !stored.some(isDefaultScope) || isDefaultScope(each) || OPENID_SCOPE.test(each);
  const scope = stored.filter(mayBeNamed).join(' ');
  const withoutScope = { resource, audience };
  return scope ? [{ scope, ...withoutScope }, withoutScope] : [withoutScope];
}

/** Enough of a session's id to tell it from the last one. */
const markOf = ({ id }: SessionRecord): string => id.slice(0, 8);

/** A tab of release 0.1.0 drops the grant from a record that it renews, so a copy lies beside the record. */
export function keepCopyOfGrant({ options, session, lifetime }: Core): void {
  const copy = storedValue(options, 'granted');
  session.watch(({ record, previous }) => {
    const granted = record?.extras?.granted;
    // The copy may be that of a session which this tab does not share.
    if (!record && previous && copy.get()?.includes(markOf(previous))) copy.set();
    if (record && granted && !record.tabOnly) copy.set(JSON.stringify({ [markOf(record)]: granted }));
  }, lifetime);
}

/** The grant of the app's present session. */
export function presentGrant({ options, session }: Core): Granted | undefined {
  const record = session.get();
  if (!record) return undefined;
  const granted = record.extras?.granted ?? valueAt(parseJson(storedValue(options, 'granted').get()), markOf(record));
  return isObject(granted) ? granted : undefined;
}
