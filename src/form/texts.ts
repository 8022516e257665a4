import type { Look } from '../ui/look.js';
import type { SharedKey } from '../ui/texts.js';

/** The form's own strings. `{name}` stands for a provider's name, and `{email}` for the address typed. */
export const FORM_TEXTS = {
  remember: 'Remember me',

  loginTitle: 'Log in',
  loginSubmit: 'Log in',
  signupTitle: 'Create an account',
  signupSubmit: 'Sign up',
  codeTitle: 'Enter your code',
  codeIntro: 'Use the code from your authenticator app, or the one that you were sent.',
  codeSubmit: 'Continue',
  recoveryTitle: 'Use a recovery code',
  mailTitle: 'Log in by email',
  mailSubmit: 'Send me a code',
  mailCodeTitle: 'Check your email',
  linkTitle: 'Log in by email',
  linkSubmit: 'Log in',
  forgotTitle: 'Reset your password',
  forgotSubmit: 'Send me a link',
  resetTitle: 'Choose a new password',
  resetSubmit: 'Save password',
  verifyTitle: 'Confirm your email',
  verifySubmit: 'Confirm',
  resendSubmit: 'Send me a link',
  doneTitle: 'You are logged in',
  doneSubmit: 'Continue',
  finishedTitle: 'All done',

  or: 'or',
  withProvider: 'Continue with {name}',
  withPasskey: 'Log in with a passkey',
  withMail: 'Log in by email',
  toLogin: 'Back to login',
  toSignup: 'Create an account',
  toForgot: 'Forgot your password?',
  toResend: 'Need to confirm your email?',
  toRecovery: 'Use a recovery code',
  toCode: 'Use your usual code',
  byApp: 'Use your authenticator app',
  bySms: 'Get a code by text message',
  byEmail: 'Get a code by email',
  byMethod: 'Use {name}',
  haveCode: 'I have a code',
  sendCode: 'Send me a code',
  sendAgain: 'Send a new code',
  newLink: 'Get a new link',

  mailSent: 'If {email} has an account, an email is on its way.',
  codeSent: 'A code is on its way.',
  signedUp: 'Your account has been created.',
  signedUpUnverified: 'Your account has been created. Check your email to confirm it.',
  signedUpIfNew: 'If that address is new here, your account has been created.',
  checkMail: 'Check your email for the next step.',
  passwordChanged: 'Your password has been changed.',
  emailVerified: 'Your email is confirmed.',
};

export type TextKey = keyof typeof FORM_TEXTS | SharedKey;

/** The strings to replace. An empty one takes its link or button away. */
export type AuthFormTexts = { [Key in TextKey]?: string } & {
  /** What to call each provider, by its name in the options. */
  providers?: Record<string, string>;
};

/** The presets whose names take more than a first capital. */
const BRANDS = ['GitHub', 'GitLab', 'LinkedIn'];

/** What to call a provider. It is empty for one that the app has taken away. */
export function providerName(texts: AuthFormTexts | undefined, provider: string): string {
  const brand = BRANDS.find((each) => each.toLowerCase() === provider);
  return texts?.providers?.[provider] ?? brand ?? provider.replace(/./, (first) => first.toUpperCase());
}

export type FormLook = Look<TextKey>;
