// An element's own inputs. Each outlives its step, so that an address typed in one is there in the next.
import { type Child, element, setAttribute, uniqueId } from './dom.js';
import type { Look } from './look.js';

/** `text` is any other value, which may stay empty. There is one input of each other kind, and one `text` for each name. */
export type InputKind =
  'email' | 'username' | 'displayName' | 'password' | 'newPassword' | 'code' | 'recoveryCode' | 'text';

export interface Input {
  kind: InputKind;
  /** Its key in the request, and so in the backend's complaints. */
  name: string;
  autocomplete?: string;
  /** In place of its kind's. */
  label?: string;
  /** What it holds until the user changes it. */
  value?: string;
  /** A phone shows its numeric keypad. */
  isNumeric?: boolean;
}

export interface Inputs {
  /** The input with its label. `aside` stands by the label, as "Forgot your password?" does. */
  draw(input: Input, aside?: Child): HTMLElement;
  /** What an input holds, by its kind, or by its name for a `text`. */
  typed(kind: InputKind, name?: string): string;
  /** Readies the inputs for a request: trims them, hides passwords, and marks each that is not filled in. */
  prepare(): void;
  clearSecrets(): void;
}

const isPassword = (kind: InputKind): boolean => kind === 'password' || kind === 'newPassword';
const isCode = (kind: InputKind): boolean => kind === 'code' || kind === 'recoveryCode';
const keyOf = (kind: InputKind, name?: string): string => (kind === 'text' ? `text ${name}` : kind);

function createControl(kind: InputKind): HTMLInputElement {
  const isProse = kind === 'displayName' || kind === 'text';
  // Not type="email", which refuses some real addresses and rewrites others.
  return element('input', {
    id: uniqueId(),
    required: kind === 'text' ? undefined : 'required',
    // Right to left, the groups of a code would change places.
    dir: kind === 'email' || isCode(kind) ? 'ltr' : undefined,
    autocapitalize: isProse ? 'words' : 'none',
    spellcheck: 'false',
  });
}

export function createInputs(look: Look): Inputs {
  const { text, dress } = look;
  const controls = new Map<string, { kind: InputKind; control: HTMLInputElement }>();
  const switches = new Map<HTMLInputElement, HTMLElement | undefined>();

  function reveal(control: HTMLInputElement, { shown }: { shown: boolean }): void {
    control.type = shown ? 'text' : 'password';
    switches.get(control)?.replaceChildren(text(shown ? 'hidePassword' : 'showPassword'));
  }

  function drawSwitch(control: HTMLInputElement): HTMLElement | undefined {
    const button = look.button('link', text('showPassword'), () =>
      reveal(control, { shown: control.type === 'password' }),
    );
    button?.classList.add('auth-reveal');
    switches.set(control, button);
    reveal(control, { shown: false });
    return button;
  }

  return {
    typed: (kind, name) => controls.get(keyOf(kind, name))?.control.value ?? '',
    draw({ kind, name, autocomplete, label, value, isNumeric }, aside) {
      const control = controls.get(keyOf(kind, name))?.control ?? createControl(kind);
      controls.set(keyOf(kind, name), { kind, control });
      control.name = name;
      dress(control, '', 'input');
      setAttribute(control, 'value', value);
      setAttribute(control, 'autocomplete', autocomplete);
      setAttribute(control, 'inputmode', kind === 'email' ? 'email' : isNumeric ? 'numeric' : undefined);
      const hintText = kind === 'newPassword' && text('newPasswordHint');
      const hint = hintText ? element('p', { class: 'auth-hint', id: uniqueId() }, hintText) : undefined;
      setAttribute(control, 'aria-describedby', hint?.id);
      const caption = element('label', { for: control.id }, label ?? (kind === 'text' ? name : text(kind)));
      const parts = [dress(caption, '', 'label'), control, isPassword(kind) && drawSwitch(control), aside, hint];
      return dress(element('div', {}, ...parts), 'auth-field', 'field');
    },
    prepare() {
      for (const { kind, control } of controls.values()) {
        // A password manager looks for a password input when the form is sent.
        if (isPassword(kind)) reveal(control, { shown: false });
        else if (control.value) control.value = control.value.trim();
        const isFilled = kind === 'email' ? /.@./.test(control.value) : control.value;
        control.setCustomValidity(isFilled || kind === 'text' ? '' : text(`${kind}Missing`));
      }
    },
    clearSecrets() {
      for (const { kind, control } of controls.values()) if (isPassword(kind) || isCode(kind)) control.value = '';
    },
  };
}
