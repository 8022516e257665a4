import type { CurrentOptions } from '../config/options.js';

export function authHeaderValue({ authToken }: CurrentOptions, token: string): string {
  return authToken ? `${authToken} ${token}` : token;
}

/** The value for the CSRF header: the cookie that the `csrf` option names, decoded. */
export function csrfValue({ csrf }: CurrentOptions): string | undefined {
  if (!csrf) return undefined;
  const value = document.cookie
    .split('; ')
    .find((pair) => pair.startsWith(`${csrf.cookie}=`))
    ?.slice(csrf.cookie.length + 1);
  try {
    return value && decodeURIComponent(value);
  } catch {
    return value;
  }
}
