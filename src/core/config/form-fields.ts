/** The keys under which the backend wants each value. */
export interface AuthFormFields {
  /** Makes login ask for a username in place of the email, and signup for both. */
  username?: string;
  /** `email` by default. */
  email?: string;
  /** For a backend whose login takes the email or username under another key than its signup. */
  identifier?: string;
  /** `password` by default. False leaves passwords out, for an app with other ways in. */
  password?: string | false;
  /** Repeats a new password, for a backend that wants it twice. */
  passwordConfirmation?: string;
  /** `displayName` by default. False leaves the name out of signup. */
  displayName?: string | false;
  /** Posts "Remember me" with a login, for a backend that decides how long its cookie lasts. */
  remember?: string;
  /** Nests a login or a signup under this key. */
  root?: string;
  /** Whether codes are digits alone, so that a phone shows its keypad. By default a second factor's are, and mailed ones are not. */
  numericCode?: boolean;
  /** Posted with each login, such as `{ grant_type: 'password' }`. */
  fixed?: Record<string, unknown>;
}
