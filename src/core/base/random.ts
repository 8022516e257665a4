export function base64Url(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes))
    .replace(/\+/g, '-')
    .replace(/\//g, '_')
    .replace(/=/g, '');
}

/** 256 random bits as 43 URL-safe characters. Unlike `randomUUID`, this works on plain-HTTP pages. */
export function randomText(): string {
  return base64Url(crypto.getRandomValues(new Uint8Array(32)));
}
