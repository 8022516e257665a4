// An app with all three elements, on either Aurelia version. The test sets `window.setup`.
import { account } from '../../src/features/account/index.ts';
import { signInAgain } from '../../src/features/again/index.ts';
import { passkeys } from '../../src/features/passkeys/index.ts';
import * as locales from '../../src/locales/index.ts';

export function optionsFor() {
  const { options, flows } = window.setup;
  return { ...options, features: [account(flows), passkeys(), signInAgain()] };
}

export function markup() {
  const { texts = 'texts', frame = '' } = window.setup;
  const bindings = `texts.bind="${texts}" classes.bind="classes"`;
  return {
    form: `<auth-form class="${frame}" signup ${bindings}></auth-form>`,
    account: `<auth-account class="${frame}" ${bindings}></auth-account>`,
    dialog: `<auth-dialog ${bindings}></auth-dialog>`,
  };
}

export class View {
  texts = locales[window.setup.locale];
  classes = window.setup.classes;
}
