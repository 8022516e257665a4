// Runs one account page while it is in the document: whose sections it shows, and when.
import type { AuthApi } from '../core/auth-api.js';
import { missingFeature } from '../core/base/auth-error.js';
import type { Core } from '../core/core.js';
import { partsWithUser, type SessionChange } from '../core/session/change.js';
import { ACCOUNT, type AccountOffer } from '../features/account/key.js';
import { element, fill } from '../ui/dom.js';
import { type Appearance, createLook, warnOfUnknownKeys } from '../ui/look.js';
import { deleteSection, emailSection, passwordSection, profileSection } from './details.js';
import { watchLanguage } from './language.js';
import { passkeysSection, sessionsSection } from './lists.js';
import type { Page, Section } from './page.js';
import { ACCOUNT_TEXTS } from './texts.js';
import { twoFactorSection } from './two-factor.js';

export interface Controller {
  /** Draws the same views with the present texts and classes, and loses nothing. */
  redraw(): void;
  stop(): void;
}

/** One user's sections. */
interface Sheet {
  element: HTMLElement;
  sections: Section[];
  load(): void;
}

function createSheet(host: Element, core: Core, offer: AccountOffer, appearance: Appearance): Sheet {
  const { profile, email, password, twoFactor, passkeys, sessions, deleteAccount } = offer.flows.manage;
  let loading: Promise<unknown> | undefined;
  const page: Page = {
    ...createLook(host, appearance, ACCOUNT_TEXTS),
    host,
    core,
    offer,
    account: offer.service(),
    user: offer.user,
    loadUser: () => (loading ??= offer.loadUser().finally(() => (loading = undefined))),
    reloadSessions: () => void devices?.load(),
  };
  const devices = sessions?.list && sessionsSection(page, sessions);
  const sections = [
    profile && profileSection(page, profile),
    email && emailSection(page, email),
    password && passwordSection(page, password),
    twoFactor && twoFactorSection(page, twoFactor),
    passkeys && passkeysSection(page, passkeys),
    devices,
    deleteAccount && deleteSection(page, deleteAccount),
  ].flatMap((section) => section ?? []);
  for (const section of sections) section.redraw();

  return {
    sections,
    element: element('div', {}, ...sections.map((section) => section.element)),
    load() {
      for (const section of sections) void section.load();
      // Only the sections that show the profile speak of its failure. The others learn from it if there is a password.
      page.loadUser().then(
        () => page.user().hasPassword === false && sections.forEach((section) => section.redraw()),
        () => undefined,
      );
    },
  };
}

export function startPage(host: Element, auth: AuthApi, appearance: Appearance): Controller | undefined {
  const core = auth.core();
  const offer = core.feature(ACCOUNT);
  if (!offer || !Object.values(offer.flows.manage).some(Boolean))
    return void core.events.report(missingFeature('<auth-account>', 'account({ manage })'));
  const life = new AbortController();
  let sheet: Sheet | undefined;

  const show = (): void => {
    sheet ??= createSheet(host, core, offer, appearance);
    // One that has stayed behind a dialog is left in place, and so gets the focus back.
    if (!sheet.element.isConnected) fill(host, sheet.element);
    sheet.load();
  };

  /** A user whose session has lapsed finds the page as it was, with any codes that they had not saved yet. */
  function follow(change: SessionChange): void {
    if (change.kind === 'continued') return;
    if (partsWithUser(change)) sheet = undefined;
    if (!sheet || !change.record) fill(host);
    // Once the change has been published, and unless another has followed it.
    const era = core.session.signal();
    if (change.record) queueMicrotask(() => era.aborted || life.signal.aborted || show());
  }

  function warnOfMistakes(): void {
    const texts = (key: string): boolean => key in ACCOUNT_TEXTS || !key.startsWith('account');
    warnOfUnknownKeys('auth-account', appearance, { texts }, core.warn);
  }

  const redraw = (): void => sheet?.sections.forEach((section) => section.redraw());

  warnOfMistakes();
  if (core.session.get()) show();
  else fill(host);
  core.pageWatch.watch(follow, life.signal);
  watchLanguage(host, redraw, life.signal);

  return {
    redraw() {
      warnOfMistakes();
      redraw();
    },
    stop() {
      life.abort();
      fill(host);
      void offer.catchUp();
    },
  };
}
