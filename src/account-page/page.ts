// What one user's page and each of its sections give to the code that fills them.
import type { Core } from '../core/core.js';
import type { Account } from '../features/account/account.js';
import type { AccountOffer } from '../features/account/key.js';
import type { Fields } from '../features/account/step-options.js';
import type { Child } from '../ui/dom.js';
import type { Refused } from '../ui/failures.js';
import type { Look } from '../ui/look.js';
import type { Panel } from '../ui/panel.js';
import type { AccountKey } from './texts.js';

export interface Page extends Look<AccountKey> {
  host: Element;
  core: Core;
  offer: AccountOffer;
  account: Account;
  /** All that is known of the user so far. */
  user(): Fields;
  /** Asks for the profile, unless that is under way. */
  loadUser(): Promise<unknown>;
  /** A change of credentials may have ended other sessions. */
  reloadSessions(): void;
}

/** It is called again when the texts or the classes change. */
export type View = () => Child[];

/** A call, and what the section shows after it. */
export type Work = () => Promise<unknown>;

export interface Section extends Pick<Panel, 'inputs' | 'messages' | 'isFilledIn'> {
  page: Page;
  element: HTMLElement;
  /** Goes to a view that the user has asked for. */
  show(view: View): void;
  /** Goes back to the view that the section rests in. */
  rest(notice?: string): void;
  /** Loads that view's data. A failure is shown there, with another try. */
  load(): Promise<void>;
  redraw(): void;
  /** A button that does nothing while a call is under way. */
  button(
    key: AccountKey,
    onClick: (pressed: HTMLElement) => unknown,
    part?: 'submit' | 'link',
  ): HTMLElement | undefined;
  attempt(work: Work, pressed?: HTMLElement, refused?: Refused): Promise<void>;
}

/** What the user logs in with, as far as that is known. */
export function loginName(page: Page): string {
  const { email, username } = page.user();
  return [email, username].find((each) => typeof each === 'string') ?? '';
}
