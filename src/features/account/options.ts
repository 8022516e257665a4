import type { Fields, Step } from './step-options.js';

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
