// Who a session's user is. This is the only place that says whether two users are the same.
import { valueAt } from '../base/json.js';
import { type Claims, jwtClaims } from '../base/jwt.js';
import type { Context } from '../config/context.js';
import type { KernelOptions } from '../config/options.js';
import { claimsOf, isFound, type SessionRecord } from './record.js';

export interface Identity {
  /** A provider's name, or empty for the app's backend. Nothing tells who issued a token that the app got by itself. */
  issuer?: string;
  /** The user's ids, each under the place where it was found, the best first. */
  ids: Record<string, string>;
}

export type Likeness = 'same' | 'different' | 'unknown';

/** A reply that holds the user may have an `id` of its own beside them, so the inner places come first. */
const HOLDERS = ['user.', 'data.user.', '', 'data.'];
const ASP_NET_ID = 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims/nameidentifier';
/** At the top of a token, these may name the token itself. */
const VAGUE_KEYS = ['id', '_id', 'pk', 'uuid', 'uid'];
const ID_KEYS = ['user_id', 'userId', 'nameid', ASP_NET_ID, ...VAGUE_KEYS];
/** These name a user too, but the user can change them. */
const NAME_KEYS = ['email', 'username'];

const PROFILE = 'profile:';

/** Where a user may have these keys, the best place first. */
export const pathsOf = (keys: string[]): string[] => HOLDERS.flatMap((holder) => keys.map((key) => holder + key));
const NAME_PATHS = pathsOf(NAME_KEYS);
const USUAL_PATHS = ['sub', ...pathsOf(ID_KEYS), ...NAME_PATHS];

/** One backend may write 7 in a token and "7" in a profile. JSON rounds a larger number, perhaps to somebody else's. */
function toId(value: unknown): string {
  return Number.isSafeInteger(value) || typeof value === 'string' ? String(value).trim() : '';
}

/** With `isPartial`, an app's function may trip over what it misses. */
function idsIn(context: Context, user: Claims | null, { isPartial = false }): [place: string, id: unknown][] {
  const { userIdProp, loadUser } = context.options as KernelOptions & { loadUser?: unknown };
  if (!user) return [];
  if (!userIdProp) return USUAL_PATHS.map((path) => [path, valueAt(user, path)]);
  try {
    return [['userIdProp', typeof userIdProp === 'string' ? valueAt(user, userIdProp) : userIdProp(user)]];
  } catch (error) {
    if (!isPartial || !loadUser) context.events.reportOption('userIdProp', error);
    return [];
  }
}

function usable(found: [place: string, id: unknown][]): Identity['ids'] {
  return Object.fromEntries(found.map(([place, id]) => [place, toId(id)]).filter(([, id]) => id));
}

export function identityOf(context: Context, record: SessionRecord): Identity {
  // Okta's access token names the user by a login that can change.
  const subject = context.options.userIdProp ? undefined : jwtClaims(record.idToken)?.sub;
  const ids = usable([['idToken', subject], ...idsIn(context, claimsOf(record), { isPartial: true })]);
  return { issuer: isFound(record) ? undefined : (record.provider ?? ''), ids };
}

/** The ids in a profile. They are kept apart from a token's, whose `id` may be another thing. */
export function profileIds(context: Context, profile: Claims): Identity['ids'] {
  return usable(idsIn(context, profile, {}).map(([place, id]) => [PROFILE + place, id]));
}

/** Whether the credentials that have come for a session are another user's. For `isProved`, see `compareUsers`. */
export function hasChangedHands(
  context: Context,
  record: SessionRecord,
  next: SessionRecord,
  isProved: boolean,
): boolean {
  const [before, after] = [identityOf(context, record), identityOf(context, next)];
  const ids = Object.fromEntries(Object.entries(after.ids).filter(([place]) => !VAGUE_KEYS.includes(place)));
  if (next.accessToken && compareUsers(before, { ...after, ids }, { isProved }) === 'same') return false;
  return compareUsers(before, after, { isProved }) === 'different';
}

/**
 * Compares two users by the best id that both have.
 * `isProved` says that the credential vouches for the user, so that a changed address does not make them another.
 */
export function compareUsers(first: Identity, second: Identity, { isProved = false } = {}): Likeness {
  const issuers = [first.issuer, second.issuer];
  if (!issuers.includes(undefined) && first.issuer !== second.issuer) return 'different';
  const place = Object.keys(first.ids).find((each) => each in second.ids);
  if (place && first.ids[place] === second.ids[place]) return 'same';
  if (place && !NAME_PATHS.includes(place.replace(PROFILE, ''))) return 'different';
  if (isProved) return 'same';
  return place ? 'different' : 'unknown';
}
