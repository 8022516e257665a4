import { isObject, parseJson } from './json.js';

export type Claims = Record<string, unknown>;

/** What is known of the signed-in user. An app can name its own keys by declaration merging. */
export interface AuthUser {
  [key: string]: unknown;
}

/** A JWT's claims, or null for any other token. The signature is the server's to check. */
export function jwtClaims(token: string | null | undefined): Claims | null {
  const [, payload, ...rest] = token?.split('.') ?? [];
  if (!payload || rest.length !== 1) return null;
  try {
    const bytes = atob(payload.replace(/-/g, '+').replace(/_/g, '/'));
    // Percent-decoding reads UTF-8 as TextDecoder does, and also exists under jsdom.
    const claims = parseJson(
      decodeURIComponent(bytes.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)),
    );
    return isObject(claims) ? claims : null;
  } catch {
    return null;
  }
}

/** A time claim in milliseconds, or NaN. */
function timeIn(claim: unknown): number {
  const time = Number(claim || NaN);
  // Some servers write milliseconds, which read as seconds would lie past the year 5000.
  return time < 1e11 ? time * 1000 : time;
}

/** A JWT's times in milliseconds; NaN for what it does not tell. */
export function jwtTimes(token: string | undefined): { exp: number; iat: number; life: number } {
  const claims = jwtClaims(token);
  const exp = timeIn(claims?.exp);
  const iat = timeIn(claims?.iat);
  return { exp, iat, life: exp - iat };
}
