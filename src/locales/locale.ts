import type { AccountKey } from '../account-page/texts.js';
import type { DialogTextKey } from '../dialog/texts.js';
import type { TextKey } from '../form/texts.js';

/** Every string of the form, the dialog and the account page, in one language. It fits the `texts` of each. */
export type AuthLocale = Record<TextKey | DialogTextKey | AccountKey, string>;
