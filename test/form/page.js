// What the form's test apps have in common. The test sets `window.setup`.
import { account } from '../../src/features/account/index.ts';
import { passkeys } from '../../src/features/passkeys/index.ts';

export const VIEWS = ['login', 'signup', 'reset', 'verify', 'link'];

/** `entry` is the module of the plugin's entry. A lean one gets only the features that providers need. */
export function optionsFor(entry) {
  const { options, flows, hasPasskeys, hasLoginPage } = window.setup;
  const features = [
    flows && account(flows),
    hasPasskeys && passkeys(),
    options.providers && [entry.oauth?.(), entry.popups?.(), entry.redirects?.()],
    options.refreshTokenUrl && entry.renewal?.(),
    options.session === 'cookie' && entry.cookieSession?.(),
  ];
  return {
    ...options,
    ...(hasLoginPage && { loginPageUrl: () => '/start' }),
    features: features.flat().filter(Boolean),
  };
}

export function markupFor(view) {
  const { attributes = 'texts.bind="texts" fields.bind="fields" signup', slots = '' } = window.setup;
  return `<auth-form if.bind="shown" view.bind="view || '${view}'" ${attributes}>${slots}</auth-form>`;
}

export class FormPage {
  shown = true;
  view = '';
  texts = window.setup.texts;
  fields = window.setup.fields;
  team = 'blue';
  constructor() {
    window.formPage = this;
  }
}
