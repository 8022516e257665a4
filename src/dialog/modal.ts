import { element, setAttribute } from '../ui/dom.js';

/** Set on the element, so that the page is hidden with no stylesheet, and whatever the app's own says of dialogs. */
const COVER = {
  position: 'fixed',
  inset: '0',
  'box-sizing': 'border-box',
  width: '100%',
  height: '100%',
  'max-width': 'none',
  'max-height': 'none',
  margin: '0',
  border: '0',
  'border-radius': '0',
  opacity: '1',
  // The app's own colour may let light through.
  background: 'linear-gradient(var(--auth-surface, Canvas) 0 0) Canvas',
};

/** A modal `<dialog>`. The browser keeps the focus inside it, and gives that back afterwards. */
export interface Modal {
  dialog: HTMLDialogElement;
  /** With no `onEscape`, it covers the page and cannot be closed. Tells whether it can be seen. */
  open(onEscape?: () => void): boolean;
  close(): void;
}

export function createModal(host: Element): Modal {
  const dialog = element('dialog', { class: 'auth-dialog' });
  let isWanted = false;
  let escape: (() => void) | undefined;

  // Chromium lets a page refuse only so many `cancel` events in a row, so the key is taken first.
  dialog.addEventListener('keydown', (event) => event.key === 'Escape' && !event.isComposing && refuse(event));
  dialog.oncancel = refuse;
  dialog.onclose = () => {
    if (!isWanted || dialog.open) return;
    if (escape) escape();
    else dialog.showModal();
  };

  function refuse(event: Event): void {
    event.preventDefault();
    // A dialog of the app's own, further down, must not close by it.
    event.stopPropagation();
    escape?.();
  }

  return {
    dialog,
    open(onEscape) {
      isWanted = true;
      escape = onEscape;
      setAttribute(dialog, 'closedby', escape ? undefined : 'none');
      for (const [name, value] of Object.entries(COVER))
        dialog.style.setProperty(name, escape ? '' : value, 'important');
      if (!dialog.parentNode) host.append(dialog);
      if (!dialog.open && dialog.isConnected) dialog.showModal();
      return dialog.getClientRects().length > 0;
    },
    close() {
      isWanted = false;
      if (dialog.open) dialog.close();
      dialog.remove();
    },
  };
}
