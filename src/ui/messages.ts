// What the user is told: notices, failures, and the note beside each wrong field.
import { element, setAttribute, uniqueId } from './dom.js';
import type { Look } from './look.js';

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
  /** Whether the user has anything to read. */
  isShowing(): boolean;
  /** Draws the controls again, and marks those that stay as they were. */
  keepingMarks(draw: () => void): void;
  clear(): void;
}

export function createMessages({ dress }: Look): Messages {
  // A backend may answer in another language than the page's.
  const alert = element('p', { role: 'alert', dir: 'auto', id: uniqueId() });
  const notice = element('p', { role: 'status' });
  const unseen = element('p', { class: 'auth-unseen', 'aria-live': 'polite' });
  // Set here, since no stylesheet may reach it. A Content-Security-Policy allows this way.
  Object.assign(unseen.style, { position: 'absolute', clipPath: 'inset(50%)' });
  let marks: [control: Control, note: HTMLElement][] = [];
  const undo: (() => void)[] = [];

  /** The app's class would draw a box around an empty region. */
  function say(region: HTMLElement, text = ''): void {
    const part = region === alert ? 'alert' : 'notice';
    dress(region, `auth-${part}`, Boolean(text) && part).textContent = text;
  }

  function tie(control: Control, note: HTMLElement): void {
    const { className } = control;
    const described = control.getAttribute('aria-describedby');
    // Inside a label it would become part of the control's name.
    if (note !== alert) (control.closest('label') ?? control).after(note);
    setAttribute(control, 'aria-describedby', `${note.id} ${described ?? ''}`.trim());
    setAttribute(control, 'aria-invalid', 'true');
    dress(control, className, 'invalid');
    marks.push([control, note]);
    undo.push(() => {
      setAttribute(control, 'aria-describedby', described);
      setAttribute(control, 'aria-invalid');
      dress(control, className);
      if (note !== alert) note.remove();
    });
  }

  function untie(): void {
    marks = [];
    while (undo.length) undo.pop()?.();
  }

  function clear(): void {
    say(alert);
    say(notice);
    unseen.replaceChildren();
    untie();
  }

  clear();
  return {
    regions: [alert, notice, unseen],
    clear,
    notify: (text) => say(notice, text),
    announce: (text) => unseen.replaceChildren(text),
    alert(text, causes = []) {
      say(alert, text);
      for (const control of causes) tie(control, alert);
    },
    mark(control, text) {
      tie(control, element('p', { class: 'auth-error', role: 'alert', id: uniqueId() }, element('bdi', {}, text)));
    },
    isShowing: () => Boolean(alert.textContent || notice.textContent || marks.length),
    keepingMarks(draw) {
      const kept = marks;
      untie();
      draw();
      for (const [control, note] of kept) if (control.isConnected) tie(control, note);
    },
  };
}
