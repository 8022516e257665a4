import type { ManageOptions, ManageStep } from './manage/options.js';
import type { Fields, Step } from './step-options.js';

/** What the steps of a second factor are given. */
export interface TwoFactorInput {
  /** What the sign-in posted, for a backend that wants it again. */
  credentials: Fields;
  /** The bodies of the reply that asked for the second factor, and of the latest to `sendCode`. */
  replies: { login: Fields; send?: Fields };
  method?: string;
  /** More fields for the request. */
  fields: Fields;
}

/** What a step that has a mail sent is given. */
export interface MailInput {
  email: string;
  /** More fields for the request, such as a CAPTCHA's. */
  fields: Fields;
  /** The whole address of one of the app's routes, for a backend that is told where its mail should lead. */
  addressOf(route: string): string;
}

export interface TwoFactorOptions {
  /** Whether the reply to a sign-in asks for a second factor. By default, if it has `two_factor: true`. */
  isChallenge?(body: unknown, response: Response): unknown;
  /** Whether the reply to a step says that the sign-in must start over. By default, if it is a 410. */
  isOver?(body: unknown, response: Response): unknown;
  /** The kinds of second factor that a challenge lets the user choose among, such as `totp` and `sms`. By default its `methods`. */
  methods?(body: unknown): unknown;
  send?: Step<TwoFactorInput>;
  verify?: Step<TwoFactorInput & { code: string; recovery: boolean }>;
  /** False if the backend has no recovery codes. */
  recovery?: boolean;
}

export interface EmailLoginOptions {
  send?: Step<MailInput>;
  /** `replies.send` is the body of the reply that sent the code. A reload loses it. */
  verify?: Step<{ email: string; code: string; fields: Fields; replies: { send?: Fields } }>;
  link?: Step<{ fields: Fields }>;
}

export interface PasswordResetOptions {
  /** What the mail holds. With a typed code, the fields are `{ email, code, password }`. */
  by?: 'link' | 'code';
  request?: Step<MailInput>;
  reset?: Step<{ fields: Fields }>;
}

export interface EmailVerificationOptions {
  /** What the mail holds. With a typed code, the fields are `{ email, code }`. */
  by?: 'link' | 'code';
  verify?: Step<{ fields: Fields }>;
  resend?: Step<MailInput>;
}

/** A flow is off unless given: `true` for the default protocol, or how the backend differs from that. */
export interface AccountOptions {
  twoFactor?: boolean | TwoFactorOptions;
  emailLogin?: boolean | EmailLoginOptions;
  passwordReset?: boolean | PasswordResetOptions;
  emailVerification?: boolean | EmailVerificationOptions;
  /** What the signed-in user may read and change of the account. */
  manage?: false | ManageOptions;
  /** The step that shows the backend the password again. */
  confirmIdentity?: ManageStep<{ password: string }>;
}
