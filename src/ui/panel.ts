// Inputs, what is said of them, and the wait for a call: a whole form, or one section of a page.
import { type AuthError, toAuthError } from '../core/base/auth-error.js';
import { complaintsOf } from './complaints.js';
import { setAttribute } from './dom.js';
import { isRefusal, needsNoWords, type Refused, wordsFor } from './failures.js';
import { createInputs, type Inputs } from './inputs.js';
import type { Look } from './look.js';
import { type Control, createMessages, type Messages } from './messages.js';

export interface Panel {
  inputs: Inputs;
  messages: Messages;
  /** Whether the controls may be sent. If not, each says why, and the first has the focus. */
  isFilledIn(controls: Control[]): boolean;
  /** Shows that a call is under way, and gives its value or its error. Once `left` has aborted, it leaves the page alone. */
  wait<Value>(call: Promise<Value>, button?: HTMLElement, left?: AbortSignal): Promise<Value | AuthError>;
  /** `controls` are those that were sent, and `refused` names the secret among them. */
  showFailure(error: AuthError, sent?: { controls?: Control[]; refused?: Refused }): void;
}

/** The named controls in a part of the page, the app's own included. */
export function controlsIn(part: Element): Control[] {
  return [...part.querySelectorAll<Control>(':is(input, select, textarea)[name]')];
}

const isSecret = (control: Control): boolean =>
  control.matches('[autocomplete=current-password], [autocomplete=one-time-code], [name=recovery_code]');

export function createPanel(look: Look): Panel {
  const inputs = createInputs(look);
  const messages = createMessages(look);

  /** Gives each control its complaint, and the first of them the focus. Of a group of one name, it marks the first. */
  function markAll(controls: Control[], complaintAbout: (control: Control) => string | false): boolean {
    const marked = new Set<string>();
    for (const control of controls) {
      const complaint = !marked.has(control.name) && complaintAbout(control);
      if (!complaint) continue;
      messages.mark(control, complaint);
      if (!marked.size) control.focus();
      marked.add(control.name);
    }
    return marked.size > 0;
  }

  return {
    inputs,
    messages,
    isFilledIn(controls) {
      messages.clear();
      inputs.prepare();
      return !markAll(controls, (control) => control.validationMessage);
    },
    async wait(call, button, left) {
      // Not `disabled`, which would drop the keyboard's focus.
      if (button) setAttribute(button, 'aria-busy', 'true');
      messages.announce(look.text('pending'));
      const outcome = await call.catch(toAuthError);
      if (button) setAttribute(button, 'aria-busy');
      if (!left?.aborted) messages.announce('');
      return outcome;
    },
    showFailure(error, { controls: all = [], refused } = {}) {
      if (needsNoWords(error)) return;
      messages.clear();
      const controls = all.filter(({ type }) => type !== 'hidden');
      const { beside, above } = complaintsOf(error, controls);
      const isMarked = markAll(controls, (each) => beside.has(each) && (beside.get(each) ?? look.text('invalid')));
      if (above) messages.alert(above);
      if (above || isMarked) return;

      const words = wordsFor(error, refused);
      const blamesSecret = 'key' in words && words.key === refused;
      const secret = controls.filter(isSecret).pop();
      // At a login, either of the two may be wrong.
      const isCause = (each: Control): boolean =>
        each === secret || (refused === 'wrongLogin' && each.matches('[autocomplete~=username]'));
      messages.alert(
        'key' in words ? look.text(words.key) : words.sentence,
        blamesSecret ? controls.filter(isCause) : [],
      );
      if (!blamesSecret && (error.reason || !isRefusal(error))) return;
      // The user will type it again.
      secret?.focus();
      secret?.select();
    },
  };
}
