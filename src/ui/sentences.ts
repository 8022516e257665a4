// A backend's own words, made fit to show.
import { isObject, valueAt } from '../core/base/json.js';

/** Where backends put the sentence for the user, or a code in its place. */
const MESSAGE_KEYS = ['message', 'detail', 'msg', 'error_description', 'error', 'non_field_errors', 'errors', 'code'];

const LONGEST = 300;
/** No more of a list than this could be shown. */
const MOST_ITEMS = 20;

/** Such as `LockedOut` or `error.http.401`. */
const BARE_CODE = /^([\w-]+([.:/][\w-]+)*|bad request)$/i;
/** A stack trace, an exception's name, a page, or data. */
const FOR_DEVELOPERS =
  /\n\s+at \S|^Traceback |^[\w.\\]+(Exception|Error):|^<(!doctype|\?xml|html|head|body|h1)|^[{[]\s*["{]/i;

/** The texts in a string, a `{ message }` or a list of those. */
function textsIn(value: unknown): string[] {
  const items = Array.isArray(value) ? value.slice(0, MOST_ITEMS) : [value];
  const texts = items.map((item) => (isObject(item) ? (item.message ?? item.msg ?? item.code) : item));
  return texts.flatMap((text) => (typeof text === 'string' && text.slice(0, 10 * LONGEST).trim()) || []);
}

const isSentence = (text: string): boolean => !BARE_CODE.test(text) && !FOR_DEVELOPERS.test(text);

/** One short text of the sentences in a value. Undefined if it has none. */
export function sentenceIn(value: unknown): string | undefined {
  const sentences = [...new Set(textsIn(value).filter(isSentence))];
  const ended = sentences.map((each) => (sentences.length > 1 && !/\p{Term}$/u.test(each) ? `${each}.` : each));
  const characters = [...ended.join(' ').replace(/\s+/g, ' ')];
  if (characters.length <= LONGEST) return characters.join('') || undefined;
  return `${characters
    .slice(0, LONGEST - 1)
    .join('')
    .replace(/ \S{0,30}$/, '')}…`;
}

const placesIn = (body: unknown): unknown[] =>
  isObject(body) ? MESSAGE_KEYS.map((key) => valueAt(body, key)) : [body];

/** What a reply says of the whole request. */
export const sentenceOfReply = (body: unknown): string | undefined => placesIn(body).map(sentenceIn).find(Boolean);

/** The codes that a reply has in place of a sentence. */
export const codesOfReply = (body: unknown): string[] =>
  placesIn(body)
    .flatMap(textsIn)
    .filter((text) => BARE_CODE.test(text));
