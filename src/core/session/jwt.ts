import { isObject, parseJson } from '../json.js';

export type Claims = Record<string, unknown>;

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

/** A JWT's times in milliseconds; NaN for what it does not tell. */
export function jwtTimes(token: string): { exp: number; iat: number; life: number } {
  const claims = jwtClaims(token);
  // Some servers write a time in milliseconds, which read as seconds would lie past the year 5000.
  const [exp = NaN, iat = NaN] = [claims?.exp, claims?.iat]
    .map((time) => Number(time || NaN))
    .map((time) => (time < 1e11 ? time * 1000 : time));
  return { exp, iat, life: exp - iat };
}
