import type { AuthError } from '../../core/base/auth-error.js';
import { isObject } from '../../core/base/json.js';
import { isForeignFailure } from '../../core/http/backend.js';
import { timeOf } from '../../core/session/server-time.js';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 30_000;
export const LONGEST_RETRY_AFTER_MS = 3_600_000;

/** Whether the server has said no for good. Anything less certain keeps the session, and is tried again. */
export function isPermanent(error: AuthError): boolean {
  const { code, status, body } = error;
  if (['discovery', 'config', 'storage_blocked'].includes(code)) return false;
  if (isForeignFailure(error) || retryAfterMs(error)) return false;
  // In JSON these are the backend's answer. Otherwise the address is wrong, or a proxy has lost the backend.
  if (status === 404 || status === 405) return isObject(body);
  if (status && status >= 400) return status < 500 && status !== 408 && status !== 429;
  // A 200 in JSON is the backend's answer; one in HTML is a proxy's or a captive portal's.
  if (code === 'token_missing') return isObject(body);
  return !['network', 'timeout', 'aborted', 'http'].includes(code);
}

export function backOffMs(failures: number): number {
  return Math.min(FIRST_RETRY_MS * 2 ** failures, LONGEST_RETRY_MS);
}

/** The wait that the reply asks for, or 0. A date in it is read by the server's clock, as far as that is known. */
export function retryAfterMs(error: AuthError, clockOffset = 0): number {
  const value = error.headers?.get('retry-after') ?? '';
  const serverTime = timeOf(error) ?? Date.now() - clockOffset;
  const ms = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - serverTime;
  return ms > 0 ? Math.min(ms, LONGEST_RETRY_AFTER_MS) : 0;
}
