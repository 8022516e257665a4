import type { SharedKey } from '../ui/texts.js';

/** The account page's own strings. */
export const ACCOUNT_TEXTS = {
  accountSave: 'Save',
  accountSaved: 'Your changes have been saved.',
  accountContinue: 'Continue',
  accountCancel: 'Cancel',
  accountRetry: 'Try again',
  accountMore: 'Show more',
  accountConfirm: 'First confirm that this is you.',
  accountUseRecovery: 'Use a recovery code',
  accountUseCode: 'Use your usual code',

  accountProfile: 'Profile',
  accountFirstName: 'First name',
  accountLastName: 'Last name',
  accountChangeEmail: 'Change email',
  accountNewEmail: 'New email',
  accountEmailSent: 'Check your email to confirm the change to {email}.',
  accountChangePassword: 'Change password',
  accountSetPassword: 'Set a password',
  accountCurrentPassword: 'Current password',
  accountNewPassword: 'New password',
  accountPasswordChanged: 'Your password has been changed.',

  accountTwoFactor: 'Two-step login',
  accountAuthenticator: 'Authenticator app',
  accountOn: 'On',
  accountOff: 'Off',
  accountManage: 'Manage',
  accountSetUp: 'Set up',
  accountScan: 'Scan this with your authenticator app, or type in the key. Then enter the code that the app shows.',
  accountQrCode: 'QR code for your authenticator app',
  accountTurnOn: 'Turn on',
  accountTurnOff: 'Turn off',
  accountTurnOffAsk: 'Turn off two-step login? Your account will be less safe.',
  accountCodesLeft: 'Recovery codes left: {count}',
  accountNewCodes: 'New recovery codes',
  accountNewCodesAsk: 'Replace your recovery codes? The old ones will stop working.',
  accountKeepCodes: 'Keep these recovery codes somewhere safe. Each works once, and they will not be shown again.',
  accountCopy: 'Copy',
  accountCopied: 'Copied.',
  accountDownload: 'Download',
  accountDone: 'Done',

  accountPasskeys: 'Passkeys',
  accountPasskey: 'Passkey',
  accountNoPasskeys: 'You have no passkeys yet.',
  accountAddPasskey: 'Add a passkey',
  accountPasskeyName: 'Name of the passkey',
  accountPasskeyExists: 'This device has a passkey for your account already.',
  accountAdded: 'Added {date}',
  accountLastUsed: 'Last used {date}',
  accountRemove: 'Remove',
  accountRemoveAsk: 'Remove {name}? You will no longer be able to log in with it.',

  accountSessions: 'Devices',
  accountDevice: '{browser} on {system}',
  accountUnknownDevice: 'Unknown device',
  accountThisDevice: 'This device',
  accountEndSession: 'Log out',
  accountSessionEnded: 'That device has been logged out.',

  accountDelete: 'Delete account',
  accountDeleteHint: 'This cannot be undone.',
  accountDeleteAsk: 'Delete your account for good?',
};

export type AccountKey = keyof typeof ACCOUNT_TEXTS | SharedKey;

/** The strings to replace. An empty one takes its button away. */
export type AuthAccountTexts = { [Key in AccountKey]?: string };
