// One part of the page: its heading, its messages, the view that it shows, and the one call that it may have under way.
import type { AuthError } from '../core/base/auth-error.js';
import { SIGN_IN_AGAIN } from '../features/again/key.js';
import { element, fill, keepingFocus, titleLevel } from '../ui/dom.js';
import { controlsIn, createPanel } from '../ui/panel.js';
import type { Page, Section, View, Work } from './page.js';
import { askForm } from './question.js';
import type { AccountKey } from './texts.js';

export interface SectionPlan {
  title: AccountKey;
  resting: View;
  /** Gets what the resting view shows. */
  load?: Work;
}

export function createSection(page: Page, { title, resting, load: getData }: SectionPlan): Section {
  const { host, text, offer } = page;
  const panel = createPanel(page);
  const { inputs, messages } = panel;
  const heading = element(`h${titleLevel(host)}`, { class: 'auth-heading', tabindex: '-1' });
  const body = element('div', { class: 'auth-step' });
  const whole = element('section', { class: 'auth-section' }, heading, element('div', {}, ...messages.regions, body));

  const loading: View = () => [element('p', { class: 'auth-hint' }, text('pending'))];
  const failed: View = () => [element('div', { class: 'auth-actions' }, section.button('accountRetry', retry))];
  let home = getData ? loading : resting;
  /** The view that the user has gone to, if any. */
  let visited: View | undefined;
  let isBusy = false;
  let loads = 0;
  let toldOfLapse = false;

  function draw(): void {
    heading.textContent = text(title);
    fill(body, ...(visited ?? home)());
  }

  /** The control that had the focus is gone. A user who has moved on meanwhile is left where they are. */
  function takeFocus(): void {
    const focused = (host.getRootNode() as Document).activeElement;
    if (focused && focused !== host.ownerDocument.body && !whole.contains(focused)) return;
    const first = visited && (controlsIn(body)[0] ?? body.querySelector('.auth-intro'));
    (first || heading).focus();
  }

  function go(view: View | undefined): void {
    visited = view;
    messages.clear();
    inputs.clearSecrets();
    draw();
    takeFocus();
  }

  async function retry(pressed: HTMLElement): Promise<void> {
    messages.clear();
    await panel.wait(section.load(), pressed);
    takeFocus();
  }

  /** `signInAgain()` asks by itself, so a demand that gets past it is one that the user has turned down. */
  const canConfirm = ({ reason }: AuthError): boolean =>
    reason === 'confirm_identity' && offer.confirmsIdentity() && !page.core.feature(SIGN_IN_AGAIN);

  function confirmThen(again: () => Promise<void>): void {
    const earlier = visited;
    go(
      askForm(section, {
        intro: () => text('accountConfirm'),
        asks: 'password',
        submit: 'accountContinue',
        async run({ password = '' }) {
          await offer.confirmIdentity(password);
          go(earlier);
          // Once this call is over.
          setTimeout(again);
        },
      }),
    );
  }

  const section: Section = {
    ...panel,
    page,
    element: whole,
    show: go,
    redraw: () => keepingFocus(whole, () => messages.keepingMarks(draw)),
    rest(notice = '') {
      go(undefined);
      messages.notify(notice);
    },
    async load() {
      if (toldOfLapse) messages.clear();
      toldOfLapse = false;
      if (!getData) return;
      const turn = ++loads;
      const failure = await getData().then(
        () => undefined,
        (error: AuthError) => error,
      );
      if (turn !== loads) return;
      if (home === failed) messages.clear();
      home = failure ? failed : resting;
      if (visited) return;
      section.redraw();
      if (failure) panel.showFailure(failure);
    },
    button: (key, onClick, part) => page.button(part ?? 'button', text(key), (pressed) => isBusy || onClick(pressed)),
    async attempt(work, pressed, refused) {
      if (isBusy) return;
      isBusy = true;
      messages.clear();
      const failure = await panel.wait(
        work().then(() => undefined),
        pressed,
      );
      isBusy = false;
      if (!failure) return;
      toldOfLapse = failure.code === 'session_expired';
      if (canConfirm(failure))
        confirmThen(() => section.attempt(work, body.querySelector<HTMLElement>('.auth-submit') ?? undefined, refused));
      else if (failure.code === 'passkey_exists') messages.alert(text('accountPasskeyExists'));
      else panel.showFailure(failure, { controls: controlsIn(body), refused });
    },
  };
  return section;
}
