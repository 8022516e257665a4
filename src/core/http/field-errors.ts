// The shapes in which backends complain about single fields.
import { isObject, valueAt } from '../base/json.js';
import { isText } from '../config/checks.js';

type Complaint = [field: unknown, said: unknown];

/** Where a reply holds its complaints: by field, or as a list of which each names its field. */
const HOLDERS = ['fields', 'errors', 'fieldErrors', 'detail', 'error.details.errors'];

/** At the top of a reply, a list under one of these keys is about the whole request. */
const GENERAL = /^(errors?|messages?|msg|detail|non_field_errors)$/;

const firstAt = (source: unknown, keys: string[]): unknown => keys.map((key) => valueAt(source, key)).find(Boolean);

/** A path such as `['body', 'emails', 0]` names its field last, but for any index. */
const fieldOf = (item: unknown): unknown =>
  [firstAt(item, ['param', 'field', 'loc', 'path'])].flat().filter(isText).pop();

/** .NET names a field as its class does: `Email` for `email`. */
const asPosted = (field: string): string => field.replace(/^[A-Z]+/, (capitals) => capitals.toLowerCase());

/** Sorts complaints by field. Each is a text, a `{ message }`, or a list of those. Undefined if none has a text. */
export function byField(complaints: Complaint[]): Record<string, string[]> | undefined {
  const fields = new Map<string, string[]>();
  for (const [field, said] of complaints) {
    if (!isText(field)) continue;
    for (const each of [said].flat()) {
      const text = isObject(each) ? firstAt(each, ['message', 'msg']) : each;
      if (isText(text)) (fields.get(field) ?? fields.set(field, []).get(field))?.push(text);
    }
  }
  return fields.size ? Object.fromEntries(fields) : undefined;
}

function complaintsIn(holder: unknown, key: string): Complaint[] {
  if (Array.isArray(holder)) return holder.map((item) => [fieldOf(item), item]);
  // An object under `detail` describes the failure itself.
  if (!isObject(holder) || key === 'detail') return [];
  return Object.entries(holder).map(([field, said]) => [asPosted(field), said]);
}

export function fieldErrorsIn(body: unknown, status: number): Record<string, string[]> | undefined {
  if (!isObject(body)) return undefined;
  // Under a field's own name, a plain string would be an echo of what was typed.
  const lists = Object.entries(body).filter(([key, said]) => !GENERAL.test(key) && Array.isArray(said));
  const data = Object.entries(isObject(body.data) ? body.data : {}).filter(([, said]) => isObject(said));
  return (
    byField(HOLDERS.flatMap((key) => complaintsIn(valueAt(body, key), key))) ??
    // These shapes are too common to be taken for complaints under any other status.
    ([400, 409, 422].includes(status) ? byField([...lists, ...data]) : undefined)
  );
}
