type Child = Node | string | false | undefined;

/** Makes an element. A string becomes text, never markup. An attribute that is undefined is left out. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | undefined> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) setAttribute(made, name, value);
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.flatMap((child) => child || []));
}

export function setAttribute(target: Element, name: string, value?: string | null): void {
  if (value) target.setAttribute(name, value);
  else target.removeAttribute(name);
}

let serial = 0;

/** A page may hold several forms. */
export const uniqueId = (): string => `auth-form-${++serial}`;
