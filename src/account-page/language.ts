// The nearest `lang`, which may lie outside a shadow root.

const hostOf = (node: Element): Element | undefined => (node.getRootNode() as ShadowRoot).host;

export function languageAt(node: Element | undefined): string | undefined {
  return node && (node.closest('[lang]')?.getAttribute('lang') ?? languageAt(hostOf(node)));
}

/** An app may set `lang` after it has changed the texts, or change nothing else. */
export function watchLanguage(element: Element, onChange: () => void, signal: AbortSignal): void {
  // A server has none.
  if (!globalThis.MutationObserver) return;
  const observer = new MutationObserver(onChange);
  for (let node: Element | undefined = element; node; node = node.parentElement ?? hostOf(node))
    observer.observe(node, { attributeFilter: ['lang'] });
  signal.addEventListener('abort', () => observer.disconnect());
}
