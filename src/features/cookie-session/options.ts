import { isObject } from '../../core/base/json.js';
import { isHeaderName, isText, oneOf, optional } from '../../core/config/checks.js';
import type { OptionTable } from '../../core/config/option-table.js';

export interface CookieSessionOptions {
  session: 'token' | 'cookie';
  csrf: { cookie: string; header: string; url?: string } | null;
}

export function cookieSessionOptions(): OptionTable<CookieSessionOptions> {
  const isCsrf = (value: unknown): boolean => isObject(value) && isText(value.cookie) && isHeaderName(value.header);
  return {
    session: ['token', oneOf('token', 'cookie')],
    csrf: [null, optional(['{ cookie, header }', isCsrf])],
  };
}
