export { AuthDialog } from './aurelia1/auth-dialog.js';
export type { AuthDialogTexts } from './dialog/texts.js';
