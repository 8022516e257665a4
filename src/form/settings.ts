// The element's bindables, and the step that each `view` begins with.
import { missingFeature } from '../core/base/auth-error.js';
import { check, oneOf } from '../core/config/checks.js';
import type { Core } from '../core/core.js';
import type { AuthFormFields } from '../core/config/form-fields.js';
import { DEFAULT_FIELDS } from './fields.js';
import { type AccountFlow, linkFields, offersOf } from './offers.js';
import type { StepMaker } from './step.js';
import { forgot, link, login, mail, resend, reset, secondFactor, signup, verify } from './steps.js';
import { type AuthFormTexts, DEFAULT_TEXTS } from './texts.js';

export type AuthFormView = 'login' | 'signup' | 'reset' | 'verify' | 'link';

export interface Settings {
  view: AuthFormView;
  signup: boolean | string;
  texts?: AuthFormTexts;
  fields?: AuthFormFields;
}

/** For each view that a mail links to: its flow, the step that uses the link, and the step that asks for one. */
const LINK_VIEWS: Record<string, [flow: AccountFlow, use: StepMaker, ask: StepMaker] | undefined> = {
  reset: ['passwordReset', reset, forgot],
  verify: ['emailVerification', verify, resend],
  link: ['emailLogin', link, mail],
};

export function firstStep(core: Core, { view }: Settings): { step: StepMaker; isDeadLink?: boolean } {
  const name = view || 'login';
  check("<auth-form>'s view", name, oneOf('login', 'signup', ...Object.keys(LINK_VIEWS)));
  const { account } = offersOf(core);
  const linkView = LINK_VIEWS[name];
  if (name === 'signup') return { step: signup };
  if (!linkView) return { step: account('twoFactor')?.challenge?.kind === 'twoFactor' ? secondFactor : login };

  const [flow, use, ask] = linkView;
  if (!account(flow)) throw missingFeature(`<auth-form view="${name}">`, `account({ ${flow}: true })`);
  const fields = linkFields(core);
  // A backend that checks a link before it redirects here says so in `error`.
  const isDeadLink = 'error' in fields;
  return { step: isDeadLink || !Object.keys(fields).length ? ask : use, isDeadLink };
}

/** A bare `signup` attribute comes as an empty string. */
export function offersSignup({ view, signup: flag }: Settings): boolean {
  return view === 'signup' || flag === '' || (Boolean(flag) && flag !== 'false');
}

export function fieldsOf({ options }: Core, { fields }: Settings): Required<AuthFormFields> {
  const given = [options.backend?.fields, fields]
    .flatMap((layer) => Object.entries(layer ?? {}))
    .filter(([, name]) => name !== undefined);
  return { ...DEFAULT_FIELDS, ...Object.fromEntries(given) };
}

/** Templates are seldom type-checked, so a misspelt key would go unnoticed. */
export function warnOfUnknownKeys({ warn }: Core, settings: Settings): void {
  const known = { texts: { ...DEFAULT_TEXTS, providers: {} }, fields: DEFAULT_FIELDS };
  for (const name of ['texts', 'fields'] as const) {
    const given: unknown = settings[name] ?? {};
    if (typeof given !== 'object') warn(`<auth-form> takes ${name} as an object. Write ${name}.bind.`);
    else {
      const unknown = Object.keys(given as object).filter((key) => !(key in known[name]));
      if (unknown.length) warn(`<auth-form> has no ${name} named ${unknown.join(', ')}.`);
    }
  }
}
