import { AuthError } from '../auth-error.js';
import { originOf } from '../http/origins.js';
import { isObject, type JsonObject } from '../json.js';
import type { CurrentOptions } from './options.js';

/** What a value must be, in words and as a test. */
type Check = [expected: string, test: (value: unknown) => unknown];

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isToken = (value: unknown): boolean => isText(value) && /^[\w!#$%&'*+.^`|~-]+$/.test(value);

const oneOf = (...values: string[]): Check => [
  `'${values.join("' or '")}'`,
  (value) => values.includes(value as string),
];
const either = (first: Check, second: Check): Check => [
  `${first[0]} or ${second[0]}`,
  (value) => first[1](value) || second[1](value),
];
const optional = ([expected, test]: Check): Check => [expected, (value) => !value || test(value)];
const listOf = (items: string, test: Check[1]): Check => [
  `a list of ${items}`,
  (value) => Array.isArray(value) && value.every(test),
];

const text: Check = ['a string', (value) => typeof value === 'string'];
const filledText: Check = ['a string that is not empty', isText];
const optionalText = optional(text);
const flag: Check = ['true or false', (value) => typeof value === 'boolean'];
const callback: Check = ['a function', isFunction];
const path = either(text, callback);
const names = listOf('strings', isText);
const object: Check = ['an object', isObject];
const method: Check = ['an HTTP method', (value) => /^(get|post|put|patch|delete)$/i.test(value as string)];
const limit: Check = ['a number above 0', (value) => typeof value === 'number' && value > 0];

export const OPTION_CHECKS: Record<keyof CurrentOptions, Check> = {
  baseUrl: optionalText,
  loginUrl: text,
  signupUrl: text,
  profileUrl: text,
  unlinkUrl: text,
  unlinkMethod: method,
  logoutUrl: optionalText,
  logoutMethod: method,
  requestFormat: oneOf('json', 'form'),
  withCredentials: flag,
  requestTimeoutSeconds: limit,
  signInTimeoutSeconds: limit,

  tokenRoot: optionalText,
  responseTokenProp: path,
  responseIdTokenProp: path,
  responseRefreshTokenProp: path,
  responseExpiresInProp: path,

  loginOnSignup: flag,
  loginRoute: text,
  signupRoute: text,
  forbiddenRoute: optionalText,
  loginRedirect: optionalText,
  logoutRedirect: optionalText,
  signupRedirect: optionalText,
  rolesClaim: path,

  httpInterceptor: flag,
  authHeader: ['a header name', isToken],
  authToken: optionalText,
  allowedOrigins: optional(
    listOf(
      "origins such as 'https://api.example.com'",
      (item) => isText(item) && !item.includes('*') && originOf(item),
    ),
  ),
  csrf: optional(['{ cookie, header }', (value) => isObject(value) && isText(value.cookie) && isToken(value.header)]),

  session: oneOf('token', 'cookie'),
  storage: either(oneOf('localStorage', 'sessionStorage', 'memory'), [
    'an object with getItem, setItem and removeItem',
    (value) => isObject(value) && [value.getItem, value.setItem, value.removeItem].every(isFunction),
  ]),
  tokenPrefix: optionalText,
  tokenName: filledText,
  idTokenName: filledText,
  refreshTokenUrl: optionalText,
  refreshWith: oneOf('refreshToken', 'accessToken', 'cookie'),
  refreshBody: optional(callback),
  refreshMarginSeconds: ['a number from 0 up', (value) => typeof value === 'number' && value >= 0],
  logoutOnInvalidToken: flag,

  platform: oneOf('browser', 'mobile'),
  providers: object,
};

const CONFIG_PROVIDER_CHECKS: Record<string, Check> = {
  type: optional(oneOf('1.0', '2.0', '2')),
  flow: optional(oneOf('popup', 'redirect')),
  url: optionalText,
  authorizationEndpoint: optionalText,
  redirectUri: optionalText,
  responseType: optionalText,
  scope: optional(either(text, names)),
  state: optional(path),
  nonce: optional(path),
  pkce: optional(flag),
  popupOptions: optional(object),
  responseParams: optional(names),
  defaultUrlParams: optional(names),
  requiredUrlParams: optional(names),
  optionalUrlParams: optional(names),
};

function check(name: string, value: unknown, [expected, test]: Check): void {
  if (!test(value)) throw new AuthError('config', `${name} must be ${expected}.`);
}

/** Throws an error that names the first wrong option. An undefined option counts as not given. */
export function validate(options: unknown): void {
  check('The options', options, object);
  const given = options as JsonObject;
  for (const [name, rule] of Object.entries(OPTION_CHECKS)) {
    if (given[name] !== undefined) check(name, given[name], rule);
  }
  for (const [name, provider] of Object.entries(given.providers ?? {})) {
    check(`providers.${name}`, provider, object);
    if (provider.begin) check(`providers.${name}.finish`, provider.finish, callback);
    for (const [field, rule] of Object.entries(CONFIG_PROVIDER_CHECKS))
      check(`providers.${name}.${field}`, provider[field], rule);
  }
}
