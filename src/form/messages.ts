// What the form tells the user: notices, failures, and the note beside each wrong field.
import { element, setAttribute, uniqueId } from './dom.js';

export type Control = HTMLInputElement;

export interface Messages {
  /** The live regions. A screen reader announces only changes in those that were in the page before. */
  regions: HTMLElement[];
  notify(text: string): void;
  /** Says something to screen readers alone. */
  announce(text: string): void;
  /** Shows a failure of the whole step, and ties it to the controls that may have caused it. */
  alert(text: string, causes?: Control[]): void;
  /** Shows a failure beside its control. */
  mark(control: Control, text: string): void;
  clear(): void;
}

export function createMessages(): Messages {
  // A backend may answer in another language than the page's.
  const alert = element('p', { class: 'auth-alert', role: 'alert', dir: 'auto', id: uniqueId() });
  const notice = element('p', { class: 'auth-notice', role: 'status' });
  const unseen = element('p', { class: 'auth-unseen', 'aria-live': 'polite' });
  const regions = [alert, notice, unseen];
  const undo: (() => void)[] = [];

  function tie(control: Control, { id }: HTMLElement): void {
    const described = control.getAttribute('aria-describedby');
    setAttribute(control, 'aria-describedby', `${id} ${described ?? ''}`.trim());
    setAttribute(control, 'aria-invalid', 'true');
    undo.push(() => {
      setAttribute(control, 'aria-describedby', described);
      setAttribute(control, 'aria-invalid');
    });
  }

  return {
    regions,
    notify: (text) => notice.replaceChildren(text),
    announce: (text) => unseen.replaceChildren(text),
    alert(text, causes = []) {
      alert.replaceChildren(text);
      for (const control of causes) tie(control, alert);
    },
    mark(control, text) {
      const note = element('p', { class: 'auth-error', role: 'alert', id: uniqueId() }, element('bdi', {}, text));
      // Inside a label it would become part of the control's name.
      (control.closest('label') ?? control).after(note);
      tie(control, note);
      undo.push(() => note.remove());
    },
    clear() {
      for (const region of regions) region.replaceChildren();
      while (undo.length) undo.pop()?.();
    },
  };
}
