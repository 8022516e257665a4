// Checks the options of `account` and `passkeys`, and fills in the default protocol where they are silent.
import { AuthError } from '../../core/base/auth-error.js';
import { isObject } from '../../core/base/json.js';
import {
  callback,
  type Check,
  check,
  either,
  flag,
  httpMethod,
  object,
  off,
  textOrCallback,
} from '../../core/config/checks.js';
import type { Step, StepChanges } from './step-options.js';
import type { StepFunction } from './step.js';

/** Gives an option's value in force, or throws an error that has its `name`. */
export type Reader<Value> = (name: string, given: unknown) => Value;

export type Readers<Values> = { [Key in keyof Values]: Reader<Values[Key]> };

/** Reads an object with none but the readers' keys. A misspelt one would leave a flow on its default, unnoticed. */
export function readObject<Values>(name: string, given: unknown, readers: Readers<Values>): Values {
  check(name, given, object);
  const options = given as Record<string, unknown>;
  const keys = Object.keys(readers);
  const unknown = Object.keys(options).find((key) => !keys.includes(key));
  if (unknown) throw new AuthError('config', `${name} has no option ${unknown}. It has: ${keys.join(', ')}.`);
  return Object.fromEntries(
    keys.map((key) => [key, readers[key as keyof Values](`${name}.${key}`, options[key])]),
  ) as Values;
}

export function valueOr<Value>(byDefault: Value, expected: Check): Reader<Value> {
  return (name, given) => {
    if (given === undefined) return byDefault;
    check(name, given, expected);
    return given as Value;
  };
}

/** A group of steps, which is off unless given. */
export function flowOf<Steps>(readers: Readers<Steps>): Reader<Steps | undefined> {
  return (name, given = false) => {
    check(name, given, either(flag, object));
    return given ? readObject(name, isObject(given) ? given : {}, readers) : undefined;
  };
}

function offStep<Input>(name: string): StepFunction<Input> {
  const refuse = (): Promise<never> =>
    Promise.reject(new AuthError('config', `${name} is false, so the backend has no such step.`));
  return Object.assign(refuse, { isOff: true });
}

/** A step that by default posts `body(input)` to `url`. */
export function stepOr<Input>(url: string, body: (input: Input) => object | undefined): Reader<StepFunction<Input>> {
  return (name, given = {}) => {
    check(name, given, either(either(object, callback), off));
    if (given === false) return offStep(name);
    if (!isObject(given)) {
      return async (input, send) => {
        const reply = await (given as Exclude<Step<Input>, StepChanges<Input> | false>)(input, send);
        if (!reply?.response) throw new AuthError('config', `${name} must return a reply that send gave it.`);
        return { source: name, ...reply };
      };
    }
    const call = readObject(name, given, {
      url: valueOr<string | ((input: Input) => string)>(url, textOrCallback),
      method: valueOr(undefined, httpMethod),
      body: valueOr(body, callback),
      accepts: valueOr(undefined, callback),
    });
    return (input, send) =>
      send({ ...call, url: typeof call.url === 'string' ? call.url : call.url(input), body: call.body(input) });
  };
}
