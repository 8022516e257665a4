import { type JsonObject, valueAt } from '../base/json.js';
import { type Claims, jwtClaims } from '../base/jwt.js';
import { randomText } from '../base/random.js';
import { foundLifetime, freshLifetime, hasExpired, type Lifetime } from './lifetime.js';
import { checkTokens, type Credentials, type Tokens } from './tokens.js';

/** Begins the id of a session whose token came from the app's own code, and not from a sign-in. */
export const FOUND_PREFIX = 'found';

/** Where profiles hold the user's id. */
const PROFILE_ID_PATHS = ['sub', 'id', 'user.id', 'data.id', 'data.user.id'];

/** One user's sign-in, as it is stored and as it travels between tabs. docs/sessions.md gives the format. */
export interface SessionRecord extends Lifetime {
  /** Stays the same from sign-in to sign-out. */
  id: string;
  /** Counts the renewals, and the other changes that every tab must take up. */
  serial: number;
  /** If the last change was no renewal, the `serial` that the last renewal gave. */
  amends?: number;
  /** None where the page holds no token. */
  accessToken?: string;
  idToken?: string;
  refreshToken?: string;
  claims?: Claims;
  /** The name of the `Provider` object that issued the tokens; none if the app's backend did. */
  provider?: string;
  tabOnly?: boolean;
  /** The server will renew this token no more, but it is good until it runs out. */
  final?: boolean;
  /** What features keep with the session. */
  extras?: JsonObject;
  /** The tokens are useless without a key that this browser holds, so release 0.1.0 must not see them. */
  keyBound?: boolean;
}

function toRecord(id: string, credentials: Credentials, lifetime: Lifetime): SessionRecord {
  const { accessToken, idToken, refreshToken, claims, extras, keyBound } = credentials;
  return {
    id,
    serial: 0,
    accessToken: accessToken || undefined,
    idToken,
    refreshToken,
    claims,
    extras,
    keyBound,
    ...lifetime,
  };
}

/** A new session on credentials that were just issued. `earlier` tells what is known of the issuer's clock. */
export function freshRecord(credentials: Credentials, earlier?: SessionRecord): SessionRecord {
  if (credentials.accessToken || !credentials.claims) checkTokens(credentials);
  return toRecord(randomText(), credentials, freshLifetime(credentials, earlier));
}

/** A session on tokens of unknown age. Every tab that finds them derives the same id. */
export function foundRecord(tokens: Tokens, clockOffset?: number): SessionRecord {
  checkTokens(tokens);
  let hash = 0;
  for (const character of tokens.accessToken) hash = (Math.imul(hash, 31) + character.charCodeAt(0)) | 0;
  return toRecord(FOUND_PREFIX + hash, tokens, foundLifetime(tokens, clockOffset));
}

/** The session after new credentials have arrived for it. If they are another user's, that is a new session. */
export function renewedRecord(previous: SessionRecord, credentials: Credentials): SessionRecord {
  const { provider, tabOnly } = previous;
  const next = { ...freshRecord(credentials, previous), provider, tabOnly };
  const idToken = next.idToken ?? previous.idToken;
  // An identity provider names the user in the ID token alone, and need not send that again.
  if (compareUsers(previous, provider ? { ...next, idToken } : next) === 'different') return next;
  return {
    ...next,
    id: previous.id,
    serial: previous.serial + 1,
    idToken,
    refreshToken: next.refreshToken ?? previous.refreshToken,
    claims: next.claims ?? previous.claims,
    extras: next.extras ? { ...previous.extras, ...next.extras } : previous.extras,
    keyBound: next.keyBound ?? previous.keyBound,
  };
}

/** The session with other `extras`. That is no renewal: its own token and lifetime stay. */
export function amendedRecord(record: SessionRecord, extras: JsonObject): SessionRecord {
  const { serial, amends = serial } = record;
  return { ...record, serial: serial + 1, amends, extras: { ...record.extras, ...extras } };
}

/** Names a session as its last renewal left it. */
export function lastRenewalOf(record: SessionRecord | null): string | null {
  return record && `${record.id}:${record.amends ?? record.serial}`;
}

/** The access token, if a server would take it as it is: it has not expired, and needs no proof. */
export function liveBearerToken(record: SessionRecord | null): string | undefined {
  return record && !hasExpired(record) && !record.keyBound ? record.accessToken : undefined;
}

/** The access token's claims. An identity provider spreads them over both of its tokens. */
export function claimsOf({ claims, accessToken, idToken, provider }: SessionRecord): Claims | null {
  if (claims) return claims;
  const access = jwtClaims(accessToken);
  const identity = jwtClaims(idToken);
  return provider && identity ? { ...identity, ...access } : (access ?? identity);
}

/** The ways to tell who a session's user is, the best first. Okta's access token names them by a login that can change. */
const USER_IDS: ((record: SessionRecord) => unknown)[] = [
  ({ idToken }) => jwtClaims(idToken)?.sub,
  (record) => claimsOf(record)?.sub,
  ({ claims }) => PROFILE_ID_PATHS.map((path) => valueAt(claims, path)).find((id) => id !== undefined),
];

export function compareUsers(first: SessionRecord, second: SessionRecord): 'same' | 'different' | 'unknown' {
  for (const idOf of USER_IDS) {
    const one = idOf(first);
    const other = idOf(second);
    if (one !== undefined && other !== undefined) return one === other ? 'same' : 'different';
  }
  return 'unknown';
}

/** Whether a session that has replaced another may be somebody else's. An app that rolls an opaque token keeps its user. */
export function mayBeAnotherUser(previous: SessionRecord, next: SessionRecord): boolean {
  const users = compareUsers(previous, next);
  return users === 'unknown' ? !next.id.startsWith(FOUND_PREFIX) : users === 'different';
}
