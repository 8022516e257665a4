// The element's bindables, and the step that each `view` begins with.
import { missingFeature } from '../core/base/auth-error.js';
import { check, oneOf } from '../core/config/checks.js';
import type { AuthFormFields } from '../core/config/form-fields.js';
import type { Core } from '../core/core.js';
import type { AuthenticateOptions } from '../core/hooks.js';
import type { LoginOptions } from '../core/sign-in/sign-in.js';
import { type AuthClasses, warnOfUnknownKeys } from '../ui/look.js';
import { SHARED_TEXTS } from '../ui/texts.js';
import { DEFAULT_FIELDS, type Fields } from './fields.js';
import {
  forgot,
  loginByLink,
  mail,
  resend,
  resetByCode,
  resetByLink,
  verifyByCode,
  verifyByLink,
} from './mail-steps.js';
import { type AccountFlow, offersOf } from './offers.js';
import { login, signup } from './password-steps.js';
import { secondFactor } from './second-factor-steps.js';
import type { StepMaker } from './step.js';
import { type AuthFormTexts, FORM_TEXTS } from './texts.js';

export type AuthFormView = 'login' | 'signup' | 'reset' | 'verify' | 'link';

export interface Settings {
  view?: AuthFormView;
  signup?: boolean | string;
  texts?: AuthFormTexts;
  fields?: AuthFormFields;
  classes?: AuthClasses;
  link?: object;
}

/** How another element holds the form. It then has no signup and no "Remember me", and providers open a popup. */
export interface Embedding {
  /** The address or username to fill in. */
  identifier?: string;
  /** Says why the login is there. */
  lead?(): string;
  /** The one provider that the user can come back by. */
  provider?: string;
  /** For every way of signing in. `redirect: true` stays on the page. */
  loginOptions(): LoginOptions;
  /** More for one provider, such as the session's scope. */
  providerOptions?(name: string): AuthenticateOptions | undefined;
}

/** For each view that a mail links to: its flow, and the steps that use a link, ask for a mail, and take a typed code. */
interface LinkView {
  flow: AccountFlow;
  use: StepMaker;
  ask: [name: string, step: StepMaker];
  type?: StepMaker;
}

const LINK_VIEWS: Record<string, LinkView | undefined> = {
  reset: { flow: 'passwordReset', use: resetByLink, ask: ['request', forgot], type: resetByCode },
  verify: { flow: 'emailVerification', use: verifyByLink, ask: ['resend', resend], type: verifyByCode },
  link: { flow: 'emailLogin', use: loginByLink, ask: ['send', mail] },
};

export function firstStep(core: Core, { view }: Settings, link: object): { step: StepMaker; isDeadLink?: boolean } {
  const name = view || 'login';
  check("<auth-form>'s view", name, oneOf('login', 'signup', ...Object.keys(LINK_VIEWS)));
  const { account, byCode } = offersOf(core);
  const linkView = LINK_VIEWS[name];
  if (name === 'signup' && core.options.signupUrl !== false) return { step: signup };
  if (!linkView) return { step: account('twoFactor')?.challenge?.kind === 'twoFactor' ? secondFactor : login };

  const { flow, use, ask, type } = linkView;
  if (!account(flow)) throw missingFeature(`<auth-form view="${name}">`, `account({ ${flow}: true })`);
  // A backend that checks a link before it redirects here says so in `error`.
  const isDeadLink = 'error' in link;
  // Where the code is typed, any other query is the page's own.
  const isLink = Object.keys(link).some((key) => !byCode(flow) || /code|key|token/i.test(key));
  if (!isDeadLink && isLink) return { step: use };
  return { step: account(flow, ask[0]) ? ask[1] : (byCode(flow) && type) || login, isDeadLink };
}

/** A bare `signup` attribute comes as an empty string. */
export function offersSignup({ options }: Core, { view, signup: flag }: Settings): boolean {
  return options.signupUrl !== false && (view === 'signup' || flag === '' || (Boolean(flag) && flag !== 'false'));
}

/** The app's over the preset's, field by field. */
export function fieldsOf({ options }: Core, { fields }: Settings): Fields {
  const given = [options.backend?.fields, fields]
    .flatMap((layer) => Object.entries(layer ?? {}))
    .filter(([, name]) => name !== undefined);
  const fixed = { ...options.backend?.fields?.fixed, ...fields?.fixed };
  return { ...DEFAULT_FIELDS, ...Object.fromEntries(given), fixed };
}

export function warnOfMistakes({ warn }: Core, settings: Settings, tag = 'auth-form'): void {
  const known = {
    texts: (key: string) => key in FORM_TEXTS || key in SHARED_TEXTS || /^providers$|^dialog|^account/.test(key),
    fields: (key: string) => key in DEFAULT_FIELDS,
    link: () => true,
  };
  warnOfUnknownKeys(tag, settings, known, warn);
}
