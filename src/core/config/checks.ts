// The checks that the kernel's options and the features' are built from.
import { AuthError } from '../base/auth-error.js';
import { isObject } from '../base/json.js';

/** What a value must be, in words and as a test. */
export type Check = [expected: string, test: (value: unknown) => unknown];

/** Throws an error that names the option and what it must be. */
export function check(name: string, value: unknown, [expected, test]: Check): void {
  if (!test(value)) throw new AuthError('config', `${name} must be ${expected}.`);
}

export const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isHeaderName = (value: unknown): boolean => isText(value) && /^[\w!#$%&'*+.^`|~-]+$/.test(value);

export function oneOf(...values: string[]): Check {
  return [`'${values.join("' or '")}'`, (value) => values.includes(value as string)];
}

export function either([first, isFirst]: Check, [second, isSecond]: Check): Check {
  return [`${first} or ${second}`, (value) => isFirst(value) || isSecond(value)];
}

export function optional([expected, test]: Check): Check {
  return [expected, (value) => !value || test(value)];
}

export function listOf(items: string, test: (item: unknown) => unknown): Check {
  return [`a list of ${items}`, (value) => Array.isArray(value) && value.every(test)];
}

export const text: Check = ['a string', (value) => typeof value === 'string'];
export const filledText: Check = ['a string that is not empty', isText];
export const optionalText = optional(text);
export const flag: Check = ['true or false', (value) => typeof value === 'boolean'];
export const off: Check = ['false', (value) => value === false];
export const callback: Check = ['a function', isFunction];
export const textOrCallback = either(text, callback);
export const object: Check = ['an object', isObject];
export const httpMethod: Check = ['an HTTP method', (value) => /^(get|post|put|patch|delete)$/i.test(value as string)];
export const aboveZero: Check = ['a number above 0', (value) => typeof value === 'number' && value > 0];
