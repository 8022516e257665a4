export type { AuthAccountTexts } from './account-page/texts.js';
export { AuthAccount } from './aurelia1/auth-account.js';
