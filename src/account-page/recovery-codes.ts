import { element } from '../ui/dom.js';
import type { Section, View } from './page.js';

/** Some browsers read a download's address only once the user has chosen a folder. */
const DOWNLOAD_MS = 60_000;

/** Shows the codes once. Nothing else holds them, so they are gone with this view. */
export function codesView(section: Section, codes: string[]): View {
  const { text, offer } = section.page;
  const lines = `${codes.join('\n')}\n`;

  async function copy(list: HTMLElement): Promise<void> {
    try {
      await navigator.clipboard.writeText(lines);
      section.messages.notify(text('accountCopied'));
    } catch {
      // The page may not use the clipboard, but the user can copy a selection.
      getSelection()?.selectAllChildren(list);
      section.messages.alert(text('failed'));
    }
  }

  function download(): void {
    const href = URL.createObjectURL(new Blob([lines], { type: 'text/plain' }));
    element('a', { href, download: `${location.hostname}-recovery-codes.txt` }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
  }

  function done(): Promise<void> {
    section.rest();
    return offer.catchUp();
  }

  return () => {
    const items = codes.map((code) => element('li', {}, element('code', {}, code)));
    const list = element('ul', { class: 'auth-codes', dir: 'ltr', translate: 'no' }, ...items);
    return [
      element('p', { class: 'auth-intro', tabindex: '-1' }, text('accountKeepCodes')),
      list,
      element(
        'div',
        { class: 'auth-actions' },
        section.button('accountCopy', () => copy(list)),
        section.button('accountDownload', download),
        section.button('accountDone', done, 'submit'),
      ),
    ];
  };
}
