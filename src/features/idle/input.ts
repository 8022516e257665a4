// The user's input, in the page and in its frames. Events do not leave a frame, so each is listened to by itself.

const INPUT_EVENTS = ['pointerdown', 'pointermove', 'keydown', 'wheel'];
/** All that a screen reader or dictation may send. Scripts make them too, and those do not count. */
const INDIRECT_EVENTS = ['click', 'input'];

/** The element that has the focus, however deep in shadow roots. */
function focusedIn({ activeElement }: Document | ShadowRoot): Element | null {
  return (activeElement?.shadowRoot && focusedIn(activeElement.shadowRoot)) ?? activeElement;
}

/** Calls `onInput` for input in the page and in any frame of its origin, now or later, until `until` aborts. */
export function watchInput(onInput: () => void, until: AbortSignal): void {
  const listening = { capture: true, passive: true, signal: until };

  function onEvent({ type, isTrusted }: Event): void {
    if (isTrusted || INPUT_EVENTS.includes(type)) onInput();
  }

  function enterFrame(element: unknown): void {
    const frame = element as HTMLIFrameElement | null;
    if (!frame?.contentWindow) return;
    frame.addEventListener('load', onTarget, listening);
    enter(frame.contentWindow);
  }

  const onTarget = (event: Event): void => enterFrame(event.composedPath()[0]);

  /** By the next task, the focus has arrived where it was going. */
  function onBlur({ target, currentTarget }: Event): void {
    if (target === currentTarget) setTimeout(enterFocused, 0, document);
  }

  function enterFocused(page: Document): void {
    const focused = focusedIn(page) as HTMLIFrameElement | null;
    enterFrame(focused);
    if (focused?.contentDocument) enterFocused(focused.contentDocument);
  }

  /** Adding the same listener again does nothing, so a window may be entered at any time. */
  function enter(view: Window): void {
    try {
      for (const type of [...INPUT_EVENTS, ...INDIRECT_EVENTS]) view.addEventListener(type, onEvent, listening);
      view.document.addEventListener('load', onTarget, listening);
      // The load of a frame in a shadow root does not get here, but the pointer or the focus that goes into it does.
      view.addEventListener('pointerover', onTarget, listening);
      view.addEventListener('blur', onBlur, listening);
      for (const inner of Array.from({ length: view.length }, (_, index) => view[index])) if (inner) enter(inner);
    } catch {
      // It is another origin's.
    }
  }

  if (globalThis.window) enter(window);
}
