// What to tell the user of a failure. An AuthError's own message is for developers.
import type { AuthError, AuthErrorCode } from '../core/base/auth-error.js';
import type { FailureReason } from '../core/base/failure.js';
import { isServersFault } from '../core/http/failures.js';
import { codesOfReply, sentenceIn, sentenceOfReply } from './sentences.js';
import type { SharedKey } from './texts.js';

/** The text for the secret that a step sends, should the backend turn that down. */
export type Refused = 'wrongLogin' | 'wrongPassword' | 'wrongCode' | 'wrongLink' | 'wrongPasskey';

const TEXT_BY_CODE: Partial<Record<AuthErrorCode, SharedKey>> = {
  network: 'unreachable',
  timeout: 'unreachable',
  discovery: 'unreachable',
  popup_blocked: 'popupBlocked',
  session_expired: 'expired',
};

/** The statuses with which backends turn a secret down. A 200 gets here only with a body that means no success. */
const REFUSALS = [200, 400, 401, 403, 410, 422];

/** A code that says no more than "no", unlike `LockedOut` or `csrf_failed`. */
const PLAIN_NO =
  /invalid|wrong|bad|incorrect|mismatch|unauth|forbidden|credentials|expired|not.?found|used|40[013]|^((auth|login)\w*)?fail|^error$/i;

/** A code about how the app has sent the request, and not about what the user has typed. */
const SET_UP = /csrf|captcha|client|origin|scope|invalid.?request/i;

/** A provider's `access_denied` is a user's own no, or the provider's. LinkedIn has codes of its own. */
const DECLINED = /^access_denied$|^user_cancel/;

/** The user has given up, or the code step follows. A popup that looks closed may even still sign in. */
export function needsNoWords({ code }: AuthError): boolean {
  return ['aborted', 'popup_closed', 'second_factor'].includes(code);
}

/** Whether the backend has turned down what was sent, and not failed or been missed. */
export function isRefusal({ code, status = 0, gaveNoSession }: AuthError): boolean {
  return code === 'http' && !gaveNoSession && REFUSALS.includes(status);
}

/** Whether nothing in a reply speaks against blaming the secret. */
function blames({ body, status, reason, fields }: AuthError, refused: Refused): boolean {
  // A page is a proxy's or a CSRF filter's, but some servers draw one for every 401.
  const isPage = typeof body === 'string' && body.includes('<') && status !== 401;
  const otherCause = refused === 'wrongLink' || refused === 'wrongCode' ? /password(?!.*(token|code))/i : /expired/i;
  const isPlainNo = (code: string): boolean => PLAIN_NO.test(code) && !SET_UP.test(code) && !otherCause.test(code);
  // A no such as `{ errors: { detail: 'Unauthorized' } }` has the shape of a complaint about a field.
  const codes = [...codesOfReply(body), ...Object.values(fields ?? {}).flat()];
  return (!reason || (reason === 'invalid_input' && Boolean(fields))) && !isPage && codes.every(isPlainNo);
}

/** A backend has one reason for a code and a link, where the user knows which they have used. */
function textOfReason(reason: FailureReason | undefined, refused?: Refused): SharedKey | undefined {
  const texts: Partial<Record<FailureReason, SharedKey>> = {
    wrong_credentials: refused ?? 'wrongLogin',
    wrong_code: refused === 'wrongLink' ? refused : 'wrongCode',
    dead_link: refused === 'wrongCode' ? refused : 'wrongLink',
    locked: 'locked',
    unverified: 'unverified',
    rate_limited: 'tooManyTries',
    confirm_identity: 'confirmIdentity',
  };
  return reason && texts[reason];
}

function backendsSentence(error: AuthError): string | undefined {
  const { code, status = 0, body, sentence, gaveNoSession } = error;
  if (isServersFault(status)) return undefined;
  // The body of any other error is no refusal, and may even say "Welcome".
  const isReply = !gaveNoSession && (code === 'http' || code === 'session_expired');
  return sentence ? (sentenceIn(sentence) ?? sentenceIn(`${sentence}.`)) : isReply ? sentenceOfReply(body) : undefined;
}

/** One of the element's texts, or the backend's own sentence. It never says more than the reply does. */
export function wordsFor(error: AuthError, refused?: Refused): { key: SharedKey } | { sentence: string } {
  const known = textOfReason(error.reason, refused);
  if (known) return { key: known };
  const sentence = backendsSentence(error);
  if (sentence) return { sentence };
  if (error.status === 429) return { key: 'tooManyTries' };
  if (DECLINED.test(error.error ?? '')) return { key: 'cancelled' };
  if (refused && isRefusal(error) && blames(error, refused)) return { key: refused };
  return { key: (!error.gaveNoSession && TEXT_BY_CODE[error.code]) || 'failed' };
}
