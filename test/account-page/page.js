// What the account page's test apps have in common. The test sets `window.setup`.
import { account } from '../../src/features/account/index.ts';
import { passkeys } from '../../src/features/passkeys/index.ts';

export const MARKUP =
  '<h1>Your account</h1><auth-account class="auth-card" if.bind="shown" texts.bind="texts" classes.bind="classes"></auth-account>';

export function optionsFor(entry) {
  const { options, flows, hasPasskeys } = window.setup;
  const features = [
    account(flows),
    hasPasskeys && passkeys(),
    options.refreshTokenUrl && entry.renewal?.(),
    options.session === 'cookie' && entry.cookieSession?.(),
  ];
  return { ...options, features: features.filter(Boolean) };
}

export class AccountPage {
  shown = true;
  texts = window.setup.texts;
  classes = window.setup.classes;
  constructor() {
    window.accountPage = this;
  }
}
