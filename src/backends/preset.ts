// What every preset is made with.
import { flag, text } from '../core/config/checks.js';
import { readObject, type Readers, valueOr } from '../features/account/option-readers.js';

export type { BackendPreset } from '../features/all-options.js';

/** A preset's argument laid over its defaults. Any other key, or a value of another type than its default, throws `config`. */
export function settingsOf<Settings extends Record<string, boolean | string>>(
  preset: string,
  given: object | undefined,
  defaults: Settings,
): Settings {
  const readers = Object.entries(defaults).map(([key, value]) => [
    key,
    valueOr(value, typeof value === 'string' ? text : flag),
  ]);
  return readObject(preset, given === undefined ? {} : given, Object.fromEntries(readers) as Readers<Settings>);
}
