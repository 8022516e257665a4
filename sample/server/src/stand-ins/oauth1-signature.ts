// RFC 5849, section 3.4. The backend signs with a library, so each side checks the other.
import { createHmac, timingSafeEqual } from 'node:crypto';

export type OAuthParameters = Record<string, string>;

const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);
const byBytes = (a: string, b: string): number => Number(a > b) - Number(a < b);

export function parseAuthorization(header = ''): OAuthParameters {
  const pairs = /^OAuth /i.test(header) ? [...header.matchAll(/\b(oauth_\w+)="([^"]*)"/g)] : [];
  try {
    return Object.fromEntries(pairs.map(([, name, value = '']) => [name, decodeURIComponent(value)]));
  } catch {
    return {};
  }
}

export function signatureMatches(
  method: string,
  url: URL,
  parameters: OAuthParameters,
  consumerSecret: string,
  tokenSecret: string,
): boolean {
  const { oauth_signature = '', ...signed } = parameters;
  const normalised = [...Object.entries(signed), ...url.searchParams]
    .map(([name, value]) => [encode(name), encode(value)] as const)
    .sort((a, b) => byBytes(a[0], b[0]) || byBytes(a[1], b[1]))
    .map((pair) => pair.join('='))
    .join('&');
  const expected = createHmac('sha1', `${encode(consumerSecret)}&${encode(tokenSecret)}`)
    .update([method, url.origin + url.pathname, normalised].map(encode).join('&'))
    .digest();
  const given = Buffer.from(oauth_signature, 'base64');
  return (
    parameters.oauth_signature_method === 'HMAC-SHA1' &&
    given.length === expected.length &&
    timingSafeEqual(given, expected)
  );
}
