// Finds the input that each of a backend's complaints is about.
import type { AuthError } from '../core/base/auth-error.js';
import { valueAt } from '../core/base/json.js';
import type { Control } from './messages.js';
import { sentenceIn } from './sentences.js';

export interface Complaints {
  /** For each control that has any: its sentence, or none if the backend gave only a code. */
  beside: Map<Control, string | undefined>;
  /** Those that have no control. */
  above?: string;
}

/** A step may post a value under a key of its backend's own, so an input is also known by its purpose. */
const USUAL_KEYS: Record<string, RegExp> = {
  'new-password': /^(re)?(new)?password([12]|confirm(ation)?)?$/,
  'current-password': /^(current|old)?password$/,
  'one-time-code': /^((reset|twofactor)?code|t?otp|token|key)$/,
};

/** Such as `newpassword` for `user.New_Password`. */
const plain = (key: string): string => key.replace(/^.*\.|[_-]/g, '').toLowerCase();

function controlFor(field: string, controls: Control[]): Control | undefined {
  const key = plain(field);
  const byPurpose = (purpose: string): Control | undefined =>
    controls.find((control) => control.getAttribute('autocomplete') === purpose && USUAL_KEYS[purpose]?.test(key));
  return (
    controls.find(({ name }) => name === field) ??
    controls.find(({ name }) => plain(name) === key) ??
    Object.keys(USUAL_KEYS).map(byPurpose).find(Boolean)
  );
}

/** Away from its input, "is too short" or "This field is required" would not say what is. */
function withSubject(field: string, said: string[]): string | undefined {
  const sentence = sentenceIn(said);
  const lacksSubject = sentence && /^[a-z]|\b[Ff]ield\b/.test(sentence) && !sentence.includes(field);
  return lacksSubject ? `${field}: ${sentence}` : sentence;
}

/** A reply's general sentence is left out, since it only counts or repeats the fields' own. */
export function complaintsOf({ reason, fields = {}, body, sentence }: AuthError, controls: Control[]): Complaints {
  if (reason !== 'invalid_input') return { beside: new Map() };
  const byControl = new Map<Control, string[]>();
  const strays: unknown[] = [sentence, sentenceIn(valueAt(body, 'non_field_errors'))];
  for (const [field, said] of Object.entries(fields)) {
    const control = controlFor(field, controls);
    if (control) byControl.set(control, (byControl.get(control) ?? []).concat(said));
    else strays.push(withSubject(field, said));
  }
  return {
    beside: new Map([...byControl].map(([control, said]) => [control, sentenceIn(said)])),
    above: sentenceIn(strays.filter(Boolean)),
  };
}
