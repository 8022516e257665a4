import { isObject, type JsonObject } from '../../core/base/json.js';
import { callback, type Check, check, object, oneOf, optional, optionalText } from '../../core/config/checks.js';

/** The check of the option `providers`. It throws by itself, to name the provider and the field. */
export function providersCheck(checkConfig: (name: string, config: JsonObject) => void): Check {
  function checkEntry(name: string, entry: unknown): void {
    check(name, entry, object);
    const fields = entry as JsonObject;
    check(`${name}.flow`, fields.flow, optional(oneOf('popup', 'redirect')));
    check(`${name}.redirectUri`, fields.redirectUri, optionalText);
    check(`${name}.popupOptions`, fields.popupOptions, optional(object));
    if (fields.begin) check(`${name}.finish`, fields.finish, callback);
    else checkConfig(name, fields);
  }

  return [
    'an object',
    (providers) => {
      if (!isObject(providers)) return false;
      for (const [name, entry] of Object.entries(providers)) checkEntry(`providers.${name}`, entry);
      return true;
    },
  ];
}
