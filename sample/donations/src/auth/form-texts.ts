import type { AuthFormTexts } from 'aurelia-signin/form';
import type { SiteConfig } from '../site-config';
import { providerChoices } from './provider-choices';

/** For the form, on its page and in the dialog. */
export function formTexts(site: SiteConfig): AuthFormTexts {
  const names = providerChoices(site).map(({ name, title, method }) => [name, `${title} (${method})`]);
  return {
    providers: Object.fromEntries(names),
    withProvider: '{name}',
    or: 'or continue with',
    withPasskey: 'A passkey',
    withMail: 'A code by email',
    newPasswordHint: 'At least 8 characters.',
    newPasswordMissing: 'Use a password of at least 8 characters.',
    codeIntro: 'Open your authenticator app, and enter the code that it shows.',
    toCode: 'Use your authenticator app',
  };
}
