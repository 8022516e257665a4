import type { AuthFormTexts } from '../form/texts.js';

/** The dialog's own strings. `{seconds}` stands for the time that is left. */
export const DIALOG_TEXTS = {
  dialogExpiredTitle: 'Your session has ended',
  dialogExpiredIntro: 'Log in again to go on where you were.',
  dialogDiscard: 'Leave without saving',

  dialogConfirmTitle: 'Confirm that it is you',
  dialogConfirmIntro: 'For your security, log in again to go on.',
  dialogPasswordIntro: 'For your security, enter your password to go on.',
  dialogPasswordSubmit: 'Continue',
  dialogCancel: 'Cancel',

  dialogIdleTitle: 'Are you still there?',
  dialogIdleCountdown: 'You will be logged out in {seconds} s.',
  dialogStay: 'Stay logged in',
  dialogLogout: 'Log out',
};

export type DialogTextKey = keyof typeof DIALOG_TEXTS;

/** The strings to replace: the dialog's own, and those of the form in it. */
export type AuthDialogTexts = AuthFormTexts & { [Key in DialogTextKey]?: string };
