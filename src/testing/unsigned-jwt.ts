import { base64Url } from '../core/base/random.js';

function encodePart(part: object): string {
  // Percent-encoding gives the UTF-8 bytes, since TextEncoder is missing under jsdom.
  const bytes = encodeURIComponent(JSON.stringify(part)).replace(/%(..)/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return base64Url(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

export function unsignedJwt(claims: object): string {
  return `${encodePart({ alg: 'none' })}.${encodePart(claims)}.`;
}
