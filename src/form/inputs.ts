// The form's own inputs. Each outlives its step, so that an address typed in one is there in the next.
import { element, setAttribute, uniqueId } from './dom.js';
import { type Input, type InputKind, isPassword, isSecret } from './fields.js';
import type { TextKey } from './texts.js';

export interface Inputs {
  /** The input with its label. */
  draw(input: Input): HTMLElement;
  drawRemember(): HTMLElement;
  remember: HTMLInputElement;
  typed(kind: InputKind): string;
  /** Readies the inputs for a request: trims them, hides passwords, and marks each that is not filled in. */
  prepare(): void;
  clearSecrets(): void;
}

export function createInputs(text: (key: TextKey) => string): Inputs {
  const controls = new Map<InputKind, HTMLInputElement>();
  const switches = new Map<HTMLInputElement, HTMLButtonElement>();
  const remember = element('input', { type: 'checkbox', checked: 'checked' });

  function reveal(control: HTMLInputElement, { shown }: { shown: boolean }): void {
    control.type = shown ? 'text' : 'password';
    switches.get(control)?.replaceChildren(text(shown ? 'hidePassword' : 'showPassword'));
  }

  function drawSwitch(control: HTMLInputElement): HTMLElement | undefined {
    const button = element('button', { type: 'button', class: 'auth-link auth-reveal' });
    button.onclick = () => reveal(control, { shown: control.type === 'password' });
    switches.set(control, button);
    reveal(control, { shown: false });
    return button.textContent ? button : undefined;
  }

  function createControl(kind: InputKind): HTMLInputElement {
    const isName = kind === 'displayName';
    // Not type="email", which refuses some real addresses and rewrites others.
    return element('input', {
      id: uniqueId(),
      required: 'required',
      inputmode: kind === 'email' ? 'email' : undefined,
      // Right to left, the groups of a code would change places.
      dir: ['email', 'code', 'recoveryCode'].includes(kind) ? 'ltr' : undefined,
      autocapitalize: isName ? 'words' : 'none',
      spellcheck: 'false',
    });
  }

  return {
    remember,
    drawRemember: () => element('label', { class: 'auth-check' }, remember, text('remember')),
    typed: (kind) => controls.get(kind)?.value ?? '',
    draw({ kind, name, autocomplete }) {
      const control = controls.get(kind) ?? createControl(kind);
      controls.set(kind, control);
      control.name = name;
      setAttribute(control, 'autocomplete', autocomplete);
      const hintText = kind === 'newPassword' && text('newPasswordHint');
      const hint = hintText ? element('p', { class: 'auth-hint', id: uniqueId() }, hintText) : undefined;
      setAttribute(control, 'aria-describedby', hint?.id);
      const label = element('label', { for: control.id }, text(kind));
      return element('div', { class: 'auth-field' }, label, control, isPassword(kind) && drawSwitch(control), hint);
    },
    prepare() {
      for (const [kind, control] of controls) {
        // A password manager looks for a password input when the form is sent.
        if (isPassword(kind)) reveal(control, { shown: false });
        else control.value = control.value.trim();
        const isFilled = kind === 'email' ? /.@./.test(control.value) : control.value;
        control.setCustomValidity(isFilled ? '' : text(`${kind}Missing`));
      }
    },
    clearSecrets() {
      for (const [kind, control] of controls) if (isSecret(kind)) control.value = '';
    },
  };
}
