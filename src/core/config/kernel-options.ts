import { originOf } from '../base/address.js';
import { isObject } from '../base/json.js';
import {
  aboveZero,
  callback,
  type Check,
  either,
  filledText,
  flag,
  httpMethod,
  isFunction,
  isHeaderName,
  isText,
  listOf,
  off,
  oneOf,
  optional,
  optionalText,
  text,
  textOrCallback,
} from './checks.js';
import type { OptionTable } from './option-table.js';
import type { KernelOptions } from './options.js';

const isOrigin = (value: unknown): unknown => isText(value) && !value.includes('*') && originOf(value);

const storageObject: Check = [
  'an object with getItem, setItem and removeItem',
  (value) => isObject(value) && [value.getItem, value.setItem, value.removeItem].every(isFunction),
];

const preset: Check = [
  'what a function of aurelia-signin/backends returns, or your own { options, features, fields }',
  (value) =>
    isObject(value) &&
    Object.entries(value).every(([key, part = {}]) =>
      key === 'options' || key === 'fields' ? isObject(part) : key === 'features',
    ),
];

export const KERNEL_OPTIONS: OptionTable<Omit<KernelOptions, 'features'>> = {
  backend: [null, optional(preset)],
  readFailure: [null, optional(callback)],

  baseUrl: ['/', optionalText],
  loginUrl: ['/auth/login', text],
  signupUrl: ['/auth/signup', either(text, off)],
  profileUrl: ['/auth/me', text],
  profileMethod: ['put', httpMethod],
  unlinkUrl: ['/auth/unlink/', text],
  unlinkMethod: ['get', httpMethod],
  logoutUrl: [null, optionalText],
  logoutMethod: ['post', httpMethod],
  requestFormat: ['json', oneOf('json', 'form')],
  requestTimeoutSeconds: [30, aboveZero],
  signInTimeoutSeconds: [600, aboveZero],

  tokenRoot: [false, optionalText],
  responseTokenProp: ['access_token', textOrCallback],
  responseIdTokenProp: ['id_token', textOrCallback],
  responseRefreshTokenProp: ['refresh_token', textOrCallback],
  responseExpiresInProp: ['expires_in', textOrCallback],
  responseUserProp: [null, optional(textOrCallback)],

  loginOnSignup: [true, flag],
  loginRoute: ['/login', text],
  signupRoute: ['/signup', text],
  forbiddenRoute: [null, optionalText],
  loginRedirect: ['#/', optionalText],
  logoutRedirect: ['#/', optionalText],
  signupRedirect: ['#/login', optionalText],
  userIdProp: [null, optional(textOrCallback)],
  rolesClaim: ['roles', textOrCallback],
  permissionsClaim: ['permissions', textOrCallback],

  httpInterceptor: [true, flag],
  authHeader: ['Authorization', ['a header name', isHeaderName]],
  authToken: ['Bearer', optionalText],
  allowedOrigins: [null, optional(listOf("origins such as 'https://api.example.com'", isOrigin))],
  logoutOnInvalidToken: [false, flag],

  storage: ['localStorage', either(oneOf('localStorage', 'sessionStorage', 'memory'), storageObject)],
  tokenPrefix: ['aurelia', optionalText],
  tokenName: ['token', filledText],
  idTokenName: ['id_token', filledText],
};
