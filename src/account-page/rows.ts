// The rows in which a section shows what the account has.
import type { ItemTime } from '../features/account/manage/options.js';
import { type Child, element, present } from '../ui/dom.js';
import { languageAt } from './language.js';
import type { Page, Section } from './page.js';
import type { AccountKey } from './texts.js';

/** A list shows this many rows at first, and as many more at each click. */
const ROWS_AT_ONCE = 20;
/** A time below this counts seconds, since as milliseconds it would be in 1973. */
const FIRST_MILLISECOND = 1e11;

export interface Row {
  name?: string;
  badge?: string | false;
  hints?: (string | false | undefined)[];
  icon?: 'screen' | 'handheld' | 'key';
}

export function drawRow({ name, badge, hints = [], icon }: Row, ...buttons: Child[]): HTMLElement {
  const words = [
    name && element('bdi', {}, name),
    badge && ' ',
    badge && element('span', { class: 'auth-badge' }, badge),
    ...hints.map((hint) => hint && element('p', { class: 'auth-hint' }, hint)),
  ];
  return element(
    'div',
    { class: 'auth-row', 'data-icon': icon },
    present(words).length > 0 && element('div', {}, ...words),
    element('div', { class: 'auth-actions' }, ...buttons),
  );
}

/** A list has many buttons of one label, so each also names its row. */
export function naming(name: string, button: HTMLElement | undefined): Child {
  button?.setAttribute('aria-label', `${button.textContent}: ${name}`);
  return button;
}

/** Gives a function that draws a list, a part at a time. */
export function listOf<Item>(draw: (item: Item) => HTMLElement): (section: Section, items: Item[]) => Child[] {
  let limit = ROWS_AT_ONCE;
  return (section, items) => {
    function showMore(): void {
      limit += ROWS_AT_ONCE;
      section.redraw();
    }
    const rows = items.slice(0, limit).map((item) => element('li', {}, draw(item)));
    return [
      rows.length > 0 && element('ul', { class: 'auth-list' }, ...rows),
      items.length > limit && section.button('accountMore', showMore, 'link'),
    ];
  };
}

/** A text with a time in the nearest `lang`. Nothing, for a time that is missing or makes no sense. */
export function timeText({ host, text }: Page, key: AccountKey, time: ItemTime | undefined): string | undefined {
  const date = new Date(typeof time === 'number' && time < FIRST_MILLISECOND ? time * 1000 : (time ?? NaN));
  if (!date.getTime()) return undefined;
  const textIn = (language?: string): string =>
    text(key, { date: date.toLocaleString(language, { dateStyle: 'medium', timeStyle: 'short' }) });
  try {
    return textIn(languageAt(host));
  } catch {
    // A `lang` such as en_US is no language tag.
    return textIn();
  }
}
