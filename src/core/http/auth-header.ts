import type { KernelOptions } from '../config/options.js';

const USUAL_SCHEMES = ['bearer', 'jwt', 'token'];

/** The auth header's value. Some backends give the token with its scheme, which is then not added again. */
export function authHeaderValue({ authToken }: KernelOptions, token: string): string {
  const firstWord = token.slice(0, Math.max(token.indexOf(' '), 0)).toLowerCase();
  if (!authToken || [authToken.toLowerCase(), ...USUAL_SCHEMES].includes(firstWord)) return token;
  return `${authToken} ${token}`;
}
