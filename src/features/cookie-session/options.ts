import { isObject } from '../../core/base/json.js';
import type { AuthUser } from '../../core/base/jwt.js';
import { callback, isHeaderName, isText, oneOf, optional } from '../../core/config/checks.js';
import type { OptionTable } from '../../core/config/option-table.js';

/** A token that comes in a cookie, and goes in a header. */
export interface CsrfInHeader {
  cookie: string;
  header: string;
  url?: string;
}

/** A token that comes in a reply, and goes in the body of the plugin's own posts. */
export interface CsrfInBody {
  url: string;
  responseProp: string;
  field: string;
  cookie?: never;
  header?: never;
}

export interface CookieSessionOptions {
  session: 'token' | 'cookie';
  csrf: CsrfInHeader | CsrfInBody | null;
  loginPageUrl: ((returnTo: string) => string) | null;
  logoutPageUrl: ((user: AuthUser) => string) | null;
}

function isCsrf(value: unknown): boolean {
  if (!isObject(value)) return false;
  return value.cookie
    ? isText(value.cookie) && isHeaderName(value.header)
    : [value.url, value.responseProp, value.field].every(isText);
}

export function cookieSessionOptions(): OptionTable<CookieSessionOptions> {
  return {
    session: ['token', oneOf('token', 'cookie')],
    csrf: [null, optional(['{ cookie, header } or { url, responseProp, field }', isCsrf])],
    loginPageUrl: [null, optional(callback)],
    logoutPageUrl: [null, optional(callback)],
  };
}
