/** Every string that the form shows. `{name}` stands for a provider's name, and `{email}` for the address typed. */
export const DEFAULT_TEXTS = {
  email: 'Email',
  emailMissing: 'Enter an email such as name@example.com.',
  username: 'Username',
  usernameMissing: 'Enter your username.',
  displayName: 'Name',
  displayNameMissing: 'Enter your name.',
  password: 'Password',
  passwordMissing: 'Enter your password.',
  newPassword: 'Password',
  newPasswordMissing: 'Choose a password.',
  newPasswordHint: '',
  code: 'Code',
  codeMissing: 'Enter the code.',
  recoveryCode: 'Recovery code',
  recoveryCodeMissing: 'Enter a recovery code.',
  remember: 'Remember me',
  showPassword: 'Show password',
  hidePassword: 'Hide password',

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
  haveCode: 'I have a code',
  sendCode: 'Send me a code',
  sendAgain: 'Send a new code',
  newLink: 'Get a new link',

  pending: 'Please wait.',
  mailSent: 'If {email} has an account, an email is on its way.',
  codeSent: 'A code is on its way.',
  signedUp: 'Your account has been created.',
  signedUpUnverified: 'Your account has been created. Check your email to confirm it.',
  passwordChanged: 'Your password has been changed.',
  emailVerified: 'Your email is confirmed.',

  wrongLogin: 'Those details are wrong. Check them and try again.',
  wrongCode: 'That code is wrong or has expired.',
  wrongLink: 'This link has expired or has been used.',
  wrongPasskey: 'That passkey was not accepted.',
  tooManyTries: 'Too many tries. Wait a little and try again.',
  expired: 'Your session has ended. Please log in again.',
  unreachable: 'The server cannot be reached. Check your connection and try again.',
  popupBlocked: 'Your browser blocked the sign-in window. Allow popups and try again.',
  cancelled: 'The sign-in was cancelled.',
  failed: 'Something went wrong. Please try again.',
};

export type TextKey = keyof typeof DEFAULT_TEXTS;

/** The strings to replace. An empty one takes its link or button away. */
export type AuthFormTexts = { [Key in TextKey]?: string } & {
  /** What to call each provider, by its name in the options. */
  providers?: Record<string, string>;
};

/** The presets whose names take more than a first capital. */
const BRANDS = ['GitHub', 'GitLab', 'LinkedIn'];

export function textOf(texts: AuthFormTexts, key: TextKey, values: Record<string, string> = {}): string {
  return (texts[key] ?? DEFAULT_TEXTS[key]).replace(/{(\w+)}/g, (whole, name: string) => values[name] ?? whole);
}

export function providerText(texts: AuthFormTexts, provider: string): string {
  const brand = BRANDS.find((each) => each.toLowerCase() === provider);
  const name = texts.providers?.[provider] ?? brand ?? provider.replace(/./, (first) => first.toUpperCase());
  return name && textOf(texts, 'withProvider', { name });
}
