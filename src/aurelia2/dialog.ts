export type { AuthDialogTexts } from '../dialog/texts.js';
export { AuthDialog } from './auth-dialog.js';
