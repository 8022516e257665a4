// What the dialog can show.
import type { AuthApi } from '../core/auth-api.js';
import type { AuthError } from '../core/base/auth-error.js';
import type { AuthFormFields } from '../core/config/form-fields.js';
import { identifierOf } from '../features/again/identifier.js';
import type { AgainOffer } from '../features/again/key.js';
import type { Prompt } from '../features/again/prompts.js';
import type { IdleLogout } from '../features/idle/idle-logout.js';
import { startForm } from '../form/controller.js';
import { fieldsOf } from '../form/settings.js';
import { type Child, element, fill, uniqueId } from '../ui/dom.js';
import type { AuthClasses, Look } from '../ui/look.js';
import { controlsIn, createPanel } from '../ui/panel.js';
import type { AuthDialogTexts, DialogTextKey } from './texts.js';

export interface Settings {
  texts?: AuthDialogTexts;
  fields?: AuthFormFields;
  classes?: AuthClasses;
}

export interface Stage {
  auth: AuthApi;
  settings: Settings;
  look: Look<DialogTextKey>;
  host: Element;
  /** The empty element to draw in. */
  body: HTMLElement;
  /** Aborts when the view is left. */
  signal: AbortSignal;
}

export interface View {
  title: DialogTextKey;
  /** The way out, under the rest. */
  exit: [label: DialogTextKey, leave: () => unknown];
  /** What Escape does, unless the dialog hides the page. */
  escape(): void;
  /** What a screen reader says after the title. */
  description?: Element;
  /** Draws it with the present settings, and loses nothing. */
  draw(): void;
  focus(): void;
}

const TICK_MS = 250;

const heading = ({ look }: Stage, title: DialogTextKey): Child =>
  element('h2', { class: 'auth-title' }, look.text(title));

/** The whole form, with every way of signing in. */
export function signInView(stage: Stage, again: AgainOffer, { pending, remember, user }: Prompt): View {
  const { auth, settings, look, host, body, signal } = stage;
  const hasEnded = pending.reason === 'expired' || pending.reason === 'idle';
  const title = hasEnded ? 'dialogExpiredTitle' : 'dialogConfirmTitle';
  const present = (): Settings => ({
    fields: settings.fields,
    classes: settings.classes,
    texts: { ...settings.texts, loginTitle: look.text(title) },
  });
  const formSettings = present();
  const { scope, ...params } = pending.params ?? {};
  // The form takes the slot in, and gives it back.
  const slot = host.querySelector(':scope > .auth-fields') as HTMLElement;
  body.append(slot);
  const form = startForm(body, auth, formSettings, {
    identifier: identifierOf(user, { isUsername: Boolean(fieldsOf(auth.core(), settings).username) }),
    provider: pending.provider,
    lead: () => look.text(hasEnded ? 'dialogExpiredIntro' : 'dialogConfirmIntro'),
    loginOptions: () => ({ remember, redirect: true, signal }),
    providerOptions: () => (pending.provider ? { scope, params } : undefined),
  });
  signal.addEventListener('abort', () => {
    form.stop();
    host.prepend(Object.assign(slot, { hidden: true }));
  });
  return {
    title,
    exit: [hasEnded ? 'dialogDiscard' : 'dialogCancel', again.cancel],
    escape: again.cancel,
    focus: form.focus,
    draw() {
      Object.assign(formSettings, present());
      form.redraw();
    },
  };
}

/** The password alone, for a backend that can take it again within a session. */
export function passwordView(stage: Stage, again: AgainOffer, { pending }: Prompt): View {
  const { auth, look, body, signal } = stage;
  const panel = createPanel(look);
  const form = element('form', { class: 'auth-step', method: 'post', novalidate: 'novalidate' });
  // It tells a password manager whose password is meant.
  const username = element('input', { hidden: 'hidden', autocomplete: 'username', value: pending.identifier });
  let submit: HTMLButtonElement | undefined;

  form.onsubmit = async (event) => {
    event.preventDefault();
    const controls = controlsIn(form);
    if (submit?.hasAttribute('aria-busy') || !panel.isFilledIn(controls)) return;
    const call = again.confirm(panel.inputs.typed('password')).catch(auth.core().events.fail);
    const outcome = await panel.wait(call, submit, signal);
    if (outcome instanceof Error) panel.showFailure(outcome as AuthError, { controls, refused: 'wrongPassword' });
  };

  return {
    title: 'dialogConfirmTitle',
    exit: ['dialogCancel', again.cancel],
    escape: again.cancel,
    focus: () => controlsIn(form)[0]?.focus(),
    draw: () =>
      panel.messages.keepingMarks(() => {
        submit = look.button('submit', look.text('dialogPasswordSubmit'));
        const password = panel.inputs.draw({ kind: 'password', name: 'password', autocomplete: 'current-password' });
        fill(form, element('p', { class: 'auth-intro' }, look.text('dialogPasswordIntro')), username, password, submit);
        fill(body, heading(stage, 'dialogConfirmTitle'), ...panel.messages.regions, form);
      }),
  };
}

/** `onOver` is called once the warning has been taken back, here or in another tab. */
export function idleView(stage: Stage, idle: IdleLogout, onOver: () => void): View {
  const { auth, look, body, signal } = stage;
  // No live region, which would talk every second.
  const countdown = element('p', { class: 'auth-intro', role: 'timer', id: uniqueId() });
  const stay = (): void => void idle.stay().then(onOver);

  function tick(): void {
    if (idle.secondsLeft === null) return onOver();
    const text = look.text('dialogIdleCountdown', { seconds: String(idle.secondsLeft) });
    if (countdown.textContent !== text) fill(countdown, text);
  }
  const timer = setInterval(tick, TICK_MS);
  signal.addEventListener('abort', () => clearInterval(timer));

  return {
    title: 'dialogIdleTitle',
    exit: ['dialogLogout', () => auth.logout()],
    escape: stay,
    description: countdown,
    focus: () => body.querySelector('button')?.focus(),
    draw() {
      const step = element(
        'div',
        { class: 'auth-step' },
        countdown,
        look.button('submit', look.text('dialogStay'), stay),
      );
      fill(body, heading(stage, 'dialogIdleTitle'), step);
      tick();
    },
  };
}
