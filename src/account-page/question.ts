// The form with which a section asks before it changes anything.
import type { Proof } from '../features/account/manage/options.js';
import type { ManagedStep } from '../features/account/manage/steps.js';
import { type Child, element, uniqueId } from '../ui/dom.js';
import type { Input } from '../ui/inputs.js';
import { controlsIn } from '../ui/panel.js';
import { loginName, type Page, type Section, type View } from './page.js';
import type { AccountKey } from './texts.js';

export interface Question {
  intro?(): string;
  /** What stands between that and the inputs. */
  shows?(): Child;
  inputs?(): Input[];
  /** The proof to ask for, after the inputs. */
  asks?: ManagedStep['asks'];
  submit: AccountKey;
  /** It destroys something. */
  isGrave?: boolean;
  /** The form is the section's resting view, so there is nothing to go back to. */
  staysOpen?: boolean;
  onCancel?(): unknown;
  /** Gets what was typed, by the inputs' names. */
  run(values: Record<string, string>, proof?: Proof): Promise<unknown>;
}

/** What a step asks of this user. One who signed up at a provider has no password to show. */
export function askedBy(page: Page, { asks }: Pick<Question, 'asks'>): Question['asks'] {
  return asks === 'password' && page.user().hasPassword === false ? false : asks;
}

export function askForm(section: Section, question: Question): View {
  const { page, inputs } = section;
  const { twoFactor } = page.offer.flows;
  let recovery = false;

  function proofInput(asks: Question['asks']): Input[] {
    if (asks === 'password') return [{ kind: 'password', name: 'password', autocomplete: 'current-password' }];
    if (recovery) return [{ kind: 'recoveryCode', name: 'recovery_code', autocomplete: 'off' }];
    return asks ? [{ kind: 'code', name: 'code', autocomplete: 'one-time-code', isNumeric: true }] : [];
  }

  function switchCode(): void {
    recovery = !recovery;
    section.show(view);
  }

  function cancel(): void {
    section.rest();
    question.onCancel?.();
  }

  function view(): Child[] {
    const asks = askedBy(page, question);
    const shown = [...(question.inputs?.() ?? []), ...proofInput(asks)];
    const has = (...kinds: string[]): boolean => shown.some(({ kind }) => kinds.includes(kind));
    const refused = has('password') ? 'wrongPassword' : has('code', 'recoveryCode') ? 'wrongCode' : undefined;
    const intro =
      question.intro && element('p', { class: 'auth-intro', id: uniqueId(), tabindex: '-1' }, question.intro());
    const submit = page.button('submit', page.text(question.submit));
    if (question.isGrave) submit?.classList.add('auth-grave');

    const form = element(
      'form',
      { class: 'auth-step', method: 'post', novalidate: 'novalidate', 'aria-describedby': intro?.id },
      intro,
      question.shows?.(),
      // It tells a password manager whose password this is.
      has('password', 'newPassword') &&
        element('input', { hidden: 'hidden', autocomplete: 'username', value: loginName(page) }),
      ...shown.map((input) => inputs.draw(input)),
      asks === 'code' &&
        twoFactor?.recovery !== false &&
        section.button(recovery ? 'accountUseCode' : 'accountUseRecovery', switchCode, 'link'),
      element('div', { class: 'auth-actions' }, submit, !question.staysOpen && section.button('accountCancel', cancel)),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      const controls = controlsIn(form);
      if (!section.isFilledIn(controls)) return;
      const values = Object.fromEntries(controls.map(({ name, value }) => [name, value]));
      const { password = '', code = values.recovery_code ?? '' } = values;
      const proof = asks === 'code' ? { code, recovery } : { password };
      void section.attempt(() => question.run(values, asks ? proof : undefined), submit, refused);
    };
    return [form];
  }

  return view;
}

/** A button that opens a question. */
export function askButton(section: Section, key: AccountKey, question: Question): HTMLElement | undefined {
  const button = section.button(key, () => section.show(askForm(section, question)));
  if (question.isGrave) button?.classList.add('auth-grave');
  return button;
}
