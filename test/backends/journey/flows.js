/** What a backend may declare, each with its heading in the manual's table. */
export const FLOWS = {
  /** The user logs in on the server's own page, and not in the form. */
  loginPage: 'Login page',
  signup: 'Signup',
  /** A signup with a short password is refused. */
  weakPassword: 'Password rules',
  /** A new account logs in only once its address is confirmed. */
  confirm: 'Confirmation',
  resend: 'Mail again',
  lock: 'Lock',
  /** The server tells who is signed in, by an address or a username. */
  user: 'User',
  roles: 'Roles',
  /** The page renews a token. */
  renewal: 'Renewal',
  twoFactor: 'Second factor',
  recoveryCode: 'Recovery codes',
  reset: 'Reset',
  /** After a logout, a copy of the cookie or refresh token is refused. */
  revocation: 'Logout revokes',
};

/** The same for the parts of the account page. */
export const PARTS = {
  editProfile: 'Profile',
  changeEmail: 'Email',
  changePassword: 'Password',
  setUpFactor: 'Second factor',
  passkeys: 'Passkeys',
  sessions: 'Devices',
  deleteAccount: 'Deletion',
};
