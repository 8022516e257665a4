import { check, filledText } from '../../core/config/checks.js';

const ARABIC_DIGIT = /[\u0660-\u0669\u06f0-\u06f9]/g;
/** What a word processor or a Japanese keyboard makes of a hyphen. */
const DASH = /[\u2010-\u2015\u2212\u30fc]/g;
/** Spaces, and the unseen marks in copied text. Inside a class, the builds for old tools would keep `\p` as it is. */
const UNSEEN = /\s|\p{Cf}/gu;

/** A code as its backend wrote it. Users copy it in groups, and type it in their keyboard's own digits and letters. */
export function plainCode(typed: unknown): string {
  const code =
    typeof typed === 'string' &&
    typed
      .normalize('NFKC')
      .replace(ARABIC_DIGIT, (digit) => String(digit.charCodeAt(0) % 16))
      .replace(DASH, '-')
      .replace(UNSEEN, '');
  check('The code', code, filledText);
  return code as string;
}
