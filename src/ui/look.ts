// The bindables `texts` and `classes`, which all three elements have.
import { isObject } from '../core/base/json.js';
import { drawBeside, element, setAttribute } from './dom.js';
import { SHARED_TEXTS, type SharedKey } from './texts.js';

/** The app's class names for each part, such as Bootstrap's or Tailwind's. */
export interface AuthClasses {
  /** What holds a label and its input. */
  field?: string;
  label?: string;
  /** Any input but a checkbox. */
  input?: string;
  /** An input that is marked as wrong. */
  invalid?: string;
  /** A failure of the whole step. */
  alert?: string;
  notice?: string;
  /** The main button. */
  submit?: string;
  /** Any other button, such as a provider's. */
  button?: string;
  /** A button that looks like a link. */
  link?: string;
}

export type Part = keyof AuthClasses;

const PARTS: Part[] = ['field', 'label', 'input', 'invalid', 'alert', 'notice', 'submit', 'button', 'link'];

/** An element's bindables. They are read at each use. */
export interface Appearance {
  texts?: object;
  classes?: AuthClasses;
}

export interface Look<Key extends string = never> {
  /** The app's string, or else the English one, with each `{name}` filled in. */
  text(key: Key | SharedKey, values?: Record<string, string>): string;
  /** Sets an element's classes: the given ones of ours, and the app's for those parts. */
  dress<Made extends Element>(made: Made, ours: string, ...parts: (Part | false)[]): Made;
  /** A button with no `onClick` submits its form. One with no label is left out. */
  button(
    part: 'submit' | 'button' | 'link',
    label: string,
    onClick?: (pressed: HTMLButtonElement) => void,
  ): HTMLButtonElement | undefined;
}

const BUTTON_CLASSES = { submit: 'auth-button auth-submit', button: 'auth-button', link: 'auth-link' };

/** `english` holds the element's own strings. */
export function createLook<Key extends string>(
  host: Element,
  appearance: Appearance,
  english: Record<Key, string>,
): Look<Key> {
  drawBeside(host);
  const defaults = { ...SHARED_TEXTS, ...english };

  const look: Look<Key> = {
    text(key, values = {}) {
      const given = (appearance.texts as Record<string, unknown> | undefined)?.[key];
      const text = typeof given === 'string' ? given : defaults[key];
      return text.replace(/{(\w+)}/g, (whole, name: string) => values[name] ?? whole);
    },
    dress(made, ours, ...parts) {
      const apps = parts.map((part) => part && appearance.classes?.[part]);
      setAttribute(made, 'class', [ours, ...apps].filter(Boolean).join(' '));
      return made;
    },
    button(part, label, onClick) {
      const made = look.dress(element('button', { type: onClick && 'button' }, label), BUTTON_CLASSES[part], part);
      if (onClick) made.onclick = () => onClick(made);
      return label ? made : undefined;
    },
  };
  return look;
}

/** For each bindable, whether it has a key. */
export type KnownKeys = Record<string, (key: string) => boolean>;

/**
 * Templates are seldom type-checked, so a misspelt key would go unnoticed. `known` tests the keys of each bindable but
 * `classes`. The dialog's own texts begin with `dialog` and the account page's with `account`, so each element can
 * accept the others' without a list of them.
 */
export function warnOfUnknownKeys(
  tag: string,
  bindables: object,
  known: KnownKeys,
  warn: (message: string) => void,
): void {
  const tests: KnownKeys = { ...known, classes: (key) => PARTS.includes(key as Part) };
  for (const [name, isKnown] of Object.entries(tests)) {
    const given = (bindables as Record<string, unknown>)[name] ?? {};
    const unknown = isObject(given) && Object.keys(given).filter((key) => !isKnown(key));
    if (!unknown) warn(`<${tag}> takes ${name} as an object. Write ${name}.bind.`);
    else if (unknown.length) warn(`<${tag}> has no ${name} named ${unknown.join(', ')}.`);
  }
}
