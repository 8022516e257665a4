export type { AuthAccountTexts } from '../account-page/texts.js';
export { AuthAccount } from './auth-account.js';
