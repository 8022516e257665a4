import { originOf } from '../base/address.js';
import type { Context } from '../config/context.js';

/** Whether an address is the app's own, and so may get the session. `url` is absolute and normalised, as `Request.url` is. */
export type OriginRule = (url: string, clientBaseUrl?: string | null) => boolean;

export function createOriginRule({ options }: Context): OriginRule {
  const page = globalThis.location?.href;
  // The few configured addresses are parsed once each, since this runs for every request.
  const prefixes = new Map<string, string | undefined>();

  function isUnder(url: string, trusted: string | null | undefined): boolean {
    if (!trusted) return false;
    if (!prefixes.has(trusted)) prefixes.set(trusted, originOf(trusted, page)?.concat('/'));
    const prefix = prefixes.get(trusted);
    return prefix !== undefined && url.startsWith(prefix);
  }

  return (url, clientBaseUrl) => {
    const { baseUrl, allowedOrigins } = options;
    return (
      isUnder(url, page) ||
      isUnder(url, baseUrl) ||
      (allowedOrigins ? allowedOrigins.some((origin) => isUnder(url, origin)) : isUnder(url, clientBaseUrl))
    );
  };
}
