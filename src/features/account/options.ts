import { isObject } from '../../core/base/json.js';
import { callback, check, either, flag, object } from '../../core/config/checks.js';
import { checkKeys, checkStep, type Fields, type Rule, type Step } from './step-options.js';

/** What the steps of a second factor are given. */
export interface TwoFactorInput {
  /** What the sign-in posted, for a backend that wants it again. */
  credentials: Fields;
  /** The bodies of the reply that asked for the second factor, and of the latest to `sendCode`. */
  replies: { login: Fields; send?: Fields };
  method?: string;
}

export interface TwoFactorOptions {
  /** Whether the reply to a sign-in asks for a second factor. By default, if it has `two_factor: true`. */
  isChallenge?(body: unknown, response: Response): unknown;
  /** Whether the reply to a step says that the sign-in must start over. By default, if it is a 410. */
  isOver?(body: unknown, response: Response): unknown;
  send?: Step<TwoFactorInput>;
  verify?: Step<TwoFactorInput & { code: string; recovery: boolean; fields: Fields }>;
}

export interface EmailLoginOptions {
  send?: Step<{ email: string }>;
  /** `replies.send` is the body of the reply that sent the code. A reload loses it. */
  verify?: Step<{ email: string; code: string; fields: Fields; replies: { send?: Fields } }>;
  link?: Step<{ fields: Fields }>;
}

export interface PasswordResetOptions {
  request?: Step<{ email: string }>;
  reset?: Step<{ fields: Fields }>;
}

export interface EmailVerificationOptions {
  verify?: Step<{ fields: Fields }>;
  resend?: Step<{ email: string }>;
}

/** A flow is off unless given: `true` for the default protocol, or how the backend differs from that. */
export interface AccountOptions {
  twoFactor?: boolean | TwoFactorOptions;
  emailLogin?: boolean | EmailLoginOptions;
  passwordReset?: boolean | PasswordResetOptions;
  emailVerification?: boolean | EmailVerificationOptions;
}

/** The flows that are on. */
export type Flows = { [Name in keyof AccountOptions]?: Exclude<AccountOptions[Name], boolean> };

function flowWith(rules: Record<string, Rule>): Rule {
  return (name, value) => {
    check(name, value, either(flag, object));
    if (isObject(value)) checkKeys(name, value, rules);
  };
}

/** Checks the options, and gives the flows that they turn on. */
export function flowsOf(options: AccountOptions): Flows {
  checkKeys('account', options, {
    twoFactor: flowWith({ isChallenge: callback, isOver: callback, send: checkStep, verify: checkStep }),
    emailLogin: flowWith({ send: checkStep, verify: checkStep, link: checkStep }),
    passwordReset: flowWith({ request: checkStep, reset: checkStep }),
    emailVerification: flowWith({ verify: checkStep, resend: checkStep }),
  });
  const given = Object.entries(options).filter(([, flow]) => flow);
  return Object.fromEntries(given.map(([name, flow]) => [name, flow === true ? {} : flow]));
}
