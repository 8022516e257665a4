// The bodies of the plugin's own calls, and of their replies.
import { isObject, parseJson } from '../base/json.js';

export const JSON_TYPE = 'application/json';
const FORM_TYPE = 'application/x-www-form-urlencoded';

export type Format = 'json' | 'form';

interface Encoded {
  payload: string;
  type: string;
}

/** An object is encoded as `format` says; a string is sent as it is. */
export function encodeBody(body: object | string, format: Format = 'json'): Encoded {
  if (body instanceof URLSearchParams) return { payload: String(body), type: FORM_TYPE };
  if (body instanceof FormData) return encodeBody(Object.fromEntries(body), format);
  if (typeof body === 'string') return { payload: body, type: format === 'form' ? FORM_TYPE : JSON_TYPE };
  if (format === 'json') return { payload: JSON.stringify(body), type: JSON_TYPE };
  const fields = Object.entries(body).filter(([, value]) => value !== undefined && value !== null);
  return encodeBody(new URLSearchParams(fields));
}

/** A body with more fields, if it is of a kind that has any. */
export function withFields({ payload, type }: Encoded, fields: Record<string, string>): Encoded {
  if (type === FORM_TYPE) return { type, payload: [payload, new URLSearchParams(fields)].filter(Boolean).join('&') };
  const body = parseJson(payload);
  return isObject(body) ? encodeBody({ ...body, ...fields }) : { payload, type };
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
