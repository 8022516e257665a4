// How an app says that one step of a flow differs on its backend.
import { AuthError } from '../../core/base/auth-error.js';
import { isObject } from '../../core/base/json.js';
import { callback, check, type Check, either, httpMethod, object, textOrCallback } from '../../core/config/checks.js';

/** Named values: a form's, a link's, or those of a reply's body. */
export type Fields = Record<string, unknown>;

/** One call that a step makes. */
export interface StepRequest {
  url: string;
  /** POST by default. */
  method?: string;
  /** Sent as JSON. A GET has it in its query. */
  body?: object;
  headers?: Record<string, string>;
  /** Decides whether the reply is a success, whatever its status. */
  accepts?(body: unknown, response: Response): unknown;
}

export interface StepReply {
  body: unknown;
  response: Response;
}

/** What differs from the step's default call. */
export interface StepChanges<Input> extends Pick<StepRequest, 'method' | 'accepts'> {
  url?: string | ((input: Input) => string);
  body?(input: Input): object | undefined;
}

/** Changes to a step's call, or a function that makes its calls with `send` and gives the reply that counts. */
export type Step<Input> =
  StepChanges<Input> | ((input: Input, send: (request: StepRequest) => Promise<StepReply>) => Promise<StepReply>);

/** An object with none but the given keys. A misspelt one would leave a flow on its default, unnoticed. */
export function checkKeys(name: string, given: unknown, rules: Record<string, Rule>): void {
  check(name, given, object);
  for (const [key, value] of Object.entries(given as Fields)) {
    const rule = Object.hasOwn(rules, key) && rules[key];
    if (!rule) throw new AuthError('config', `${name} has no option ${key}. It has: ${Object.keys(rules).join(', ')}.`);
    if (value === undefined) continue;
    if (Array.isArray(rule)) check(`${name}.${key}`, value, rule);
    else rule(`${name}.${key}`, value);
  }
}

/** A check of a plain value, or a function that checks a nested one. */
export type Rule = Check | ((name: string, value: unknown) => void);

export function checkStep(name: string, step: unknown): void {
  check(name, step, either(object, callback));
  if (isObject(step))
    checkKeys(name, step, { url: textOrCallback, method: httpMethod, body: callback, accepts: callback });
}
