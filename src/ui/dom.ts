export type Child = Node | string | false | undefined;

/** On a server there is no global document, but an element has its own. */
let lastDocument: Document;

export function drawBeside(host: Element): void {
  lastDocument = host.ownerDocument;
}

/** Makes an element. A string becomes text, never markup. An attribute that is undefined is left out. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | undefined> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = (globalThis.document ?? lastDocument).createElement(tag);
  for (const [name, value] of Object.entries(attributes)) setAttribute(made, name, value);
  fill(made, ...children);
  return made;
}

export const present = (children: Child[]): (Node | string)[] => children.flatMap((child) => child || []);

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

export function setAttribute(target: Element, name: string, value?: string | null): void {
  if (value) target.setAttribute(name, value);
  else target.removeAttribute(name);
}

let serial = 0;

/** A page may hold several forms. */
export const uniqueId = (): string => `auth-form-${++serial}`;

const rootOf = (host: Element): Document | ShadowRoot => host.getRootNode() as Document | ShadowRoot;

function hasMainHeading(root: ParentNode): boolean {
  return [...root.querySelectorAll('*')].some(
    ({ localName, shadowRoot }) => localName === 'h1' || (shadowRoot && hasMainHeading(shadowRoot)),
  );
}

/** The level of an element's title. It is the whole page in some apps, and a part of it in others. */
export function titleLevel(host: Element): 1 | 2 {
  return [host.ownerDocument, rootOf(host)].some(hasMainHeading) ? 2 : 1;
}

/** Draws a part of the page again, and leaves the focus on the same control, or on the one that has taken its place. */
export function keepingFocus(host: Element, draw: () => void): void {
  const controls = (): HTMLElement[] => [...host.querySelectorAll<HTMLElement>('input, button')];
  const focused = rootOf(host).activeElement as HTMLElement;
  const wasInside = host.contains(focused);
  const place = controls().indexOf(focused);
  draw();
  if (wasInside) (host.contains(focused) ? focused : controls()[place])?.focus();
}
