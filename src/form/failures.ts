// Turns a failure into sentences for users. An AuthError's own message is for developers.
import type { AuthError, AuthErrorCode } from '../core/base/auth-error.js';
import { isObject, valueAt } from '../core/base/json.js';
import type { TextKey } from './texts.js';

/** Where backends put the sentence for the user. */
const MESSAGE_KEYS = ['message', 'detail', 'msg', 'error_description', 'error', 'non_field_errors'];

const TEXT_BY_CODE: Partial<Record<AuthErrorCode, TextKey>> = {
  network: 'unreachable',
  timeout: 'unreachable',
  discovery: 'unreachable',
  popup_blocked: 'popupBlocked',
  session_expired: 'expired',
};

/** Such as `LockedOut` or `error.http.401`. */
const BARE_CODE = /^\s*([\w-]+(\.[\w-]+)*)?$/;

/** The text in a string, a list or a `{ message }`. */
function sentenceIn(value: unknown): string | undefined {
  if (typeof value === 'string') return BARE_CODE.test(value) ? undefined : value;
  if (Array.isArray(value)) return value.flatMap((each) => sentenceIn(each) ?? []).join(' ') || undefined;
  return value ? sentenceIn(valueAt(value, 'message')) : undefined;
}

const firstSentence = (values: unknown[]): string | undefined => values.map(sentenceIn).find(Boolean);

/** The body of any other error is not a backend's reply. */
const replyIn = ({ code, body }: AuthError): unknown => ['http', 'session_expired'].includes(code) && body;

export function serverMessage(error: AuthError): string | undefined {
  const at = (key: string): unknown => valueAt(replyIn(error), key);
  const errors = at('errors');
  return firstSentence([...MESSAGE_KEYS.map(at), isObject(errors) ? Object.values(errors) : errors]);
}

/** What the backend says about one field. */
export function fieldMessage(error: AuthError, name: string): string | undefined {
  const at = (path: string): unknown => valueAt(replyIn(error), path);
  // A plain string under the field's own name would be an echo of what was typed.
  const list = Array.isArray(at(name)) && at(name);
  return firstSentence([at(`fields.${name}`), at(`errors.${name}`), at(`data.${name}.message`), list]);
}

/** Whether the backend has turned down what was sent, and not failed or been missed. */
export function isRefusal({ code, status = 0 }: AuthError): boolean {
  return code === 'http' && status < 500 && ![404, 405, 429].includes(status);
}

/** The form's own words for a failure. `refused` is the step's text for a refusal. */
export function failureText(error: AuthError, refused: TextKey = 'failed'): TextKey {
  if (error.status === 429) return 'tooManyTries';
  if (error.error === 'access_denied') return 'cancelled';
  return isRefusal(error) ? refused : (TEXT_BY_CODE[error.code] ?? 'failed');
}

/** The user has given up, or the code step follows. A popup that looks closed may even still sign in. */
export function needsNoWords({ code }: AuthError): boolean {
  return ['aborted', 'popup_closed', 'second_factor'].includes(code);
}
