// The bodies of the plugin's own calls, and of their replies.
import { parseJson } from '../base/json.js';

export const JSON_TYPE = 'application/json';
const FORM_TYPE = 'application/x-www-form-urlencoded';

export type Format = 'json' | 'form';

/** An object is encoded as `format` says; a string is sent as it is. */
export function encodeBody(body: object | string, format: Format = 'json'): { payload: string; type: string } {
  if (body instanceof URLSearchParams) return { payload: String(body), type: FORM_TYPE };
  if (body instanceof FormData) return encodeBody(Object.fromEntries(body), format);
  if (typeof body === 'string') return { payload: body, type: format === 'form' ? FORM_TYPE : JSON_TYPE };
  if (format === 'json') return { payload: JSON.stringify(body), type: JSON_TYPE };
  const fields = Object.entries(body).filter(([, value]) => value !== undefined && value !== null);
  return encodeBody(new URLSearchParams(fields));
}

/** A page in a success reply is a server's fallback or a captive portal's, not the body that was asked for. */
export function isFallbackPage({ ok }: Response, text: string): boolean {
  return ok && /^\s*</.test(text);
}

export function decodeBody(response: Response, text: string): unknown {
  const parsed = parseJson(text);
  if (parsed !== undefined) return parsed;
  return text && !isFallbackPage(response, text) ? text : null;
}
