import { isObject } from '../json.js';
import { randomText } from '../random.js';
import { type Claims, jwtClaims } from './jwt.js';
import { carriedDeadline, foundLifetime, freshLifetime, type Lifetime } from './lifetime.js';
import { checkTokens, isUsableToken, type Tokens } from './tokens.js';

export const FORMAT_VERSION = 1;

/** One user's sign-in, as it is stored and as it travels between tabs. docs/sessions.md gives the format. */
export interface SessionRecord extends Lifetime {
  /** Stays the same from sign-in to sign-out. */
  id: string;
  /** Counts the renewals. */
  serial: number;
  /** Empty in a cookie session. */
  accessToken: string;
  idToken?: string;
  refreshToken?: string;
  claims?: Claims;
  /** The name of the `Provider` object that issued the tokens; none if the app's backend did. */
  provider?: string;
  tabOnly?: boolean;
  /** The server has refused to renew this sliding token. */
  final?: boolean;
}

export function isRecord(value: unknown): value is SessionRecord {
  return (
    isObject(value) &&
    value.version === FORMAT_VERSION &&
    isUsableToken(value.accessToken) &&
    [value.id, value.idToken ?? '', value.refreshToken ?? '', value.provider ?? ''].every(
      (field) => typeof field === 'string',
    ) &&
    [value.serial, value.receivedAt, value.expiresAt === undefined ? 0 : value.expiresAt].every(Number.isFinite) &&
    isObject(value.claims ?? {})
  );
}

function toRecord(
  id: string,
  { accessToken, idToken, refreshToken, claims }: Tokens,
  lifetime: Lifetime,
): SessionRecord {
  return { id, serial: 0, accessToken, idToken, refreshToken, claims, ...lifetime };
}

/** A new session on tokens that were just issued, or on a cookie session's claims. */
export function freshRecord(tokens: Tokens): SessionRecord {
  if (tokens.accessToken !== '' || !tokens.claims) checkTokens(tokens);
  return toRecord(randomText(), tokens, freshLifetime(tokens));
}

/** A session on tokens of unknown age. Every tab that finds them derives the same id. */
export function foundRecord(tokens: Tokens): SessionRecord {
  checkTokens(tokens);
  let hash = 0;
  for (const character of tokens.accessToken) hash = (Math.imul(hash, 31) + character.charCodeAt(0)) | 0;
  return toRecord(`found${hash}`, tokens, foundLifetime(tokens));
}

/** The session after new tokens have arrived for it. If they are another user's, that is a new session. */
export function renewedRecord(previous: SessionRecord, tokens: Tokens): SessionRecord {
  const next = { ...freshRecord(tokens), provider: previous.provider, tabOnly: previous.tabOnly };
  if (!isSameUser(previous, next)) return next;
  return {
    ...next,
    id: previous.id,
    serial: previous.serial + 1,
    idToken: next.idToken ?? previous.idToken,
    refreshToken: next.refreshToken ?? previous.refreshToken,
    claims: next.claims ?? previous.claims,
    expiresAt: carriedDeadline(previous, tokens) ?? next.expiresAt,
  };
}

/** The access token's claims. An identity provider spreads them over both of its tokens. */
export function claimsOf({ claims, accessToken, idToken, provider }: SessionRecord): Claims | null {
  const access = jwtClaims(accessToken);
  const identity = jwtClaims(idToken);
  return claims ?? (provider && identity ? { ...identity, ...access } : (access ?? identity));
}

/** True unless both sessions name their user, and name different ones. */
export function isSameUser(first: SessionRecord, second: SessionRecord): boolean {
  const [one, other] = [first, second].map((record) => claimsOf(record)?.sub ?? record.claims?.id);
  return one === undefined || other === undefined || one === other;
}
