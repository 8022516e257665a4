import { shortHash } from '../base/hash.js';
import type { JsonObject } from '../base/json.js';
import { type Claims, jwtClaims } from '../base/jwt.js';
import { randomText } from '../base/random.js';
import { foundLifetime, freshLifetime, hasExpired, type Lifetime } from './lifetime.js';
import { checkTokens, type Credentials, type Tokens } from './tokens.js';

/** Begins the id of a session whose token came from the app's own code, and not from a sign-in. */
export const FOUND_PREFIX = 'found';

/** One user's sign-in, as it is stored and as it travels between tabs. docs/contributing/stored-data.md gives the format. */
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
  /** It stands in for a session in a test, and no server knows it. It is never stored. */
  isAssumed?: boolean;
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
  return toRecord(FOUND_PREFIX + shortHash(tokens.accessToken), tokens, foundLifetime(tokens, clockOffset));
}

export const isFound = ({ id }: SessionRecord): boolean => id.startsWith(FOUND_PREFIX);

/** The session after new credentials have arrived for it. If they are another user's, that is a new session. */
export function renewedRecord(
  previous: SessionRecord,
  credentials: Credentials,
  isAnotherUser: (next: SessionRecord) => boolean,
): SessionRecord {
  const { provider, tabOnly } = previous;
  const next = { ...freshRecord(credentials, previous), provider, tabOnly };
  const idToken = next.idToken ?? previous.idToken;
  // An identity provider names the user in the ID token alone, and need not send that again.
  if (isAnotherUser(provider ? { ...next, idToken } : next)) return next;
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
