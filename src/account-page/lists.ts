// The sections that list what can get into the account: passkeys, and the devices that are logged in.
import type { ListedPasskey, ListedSession } from '../features/account/manage/options.js';
import type { ManagedParts } from '../features/account/manage/steps.js';
import { PASSKEYS } from '../features/passkeys/key.js';
import type { Child } from '../ui/dom.js';
import { type Device, deviceOf } from './device.js';
import type { Page, Section } from './page.js';
import { askButton } from './question.js';
import { drawRow, listOf, naming, timeText } from './rows.js';
import { createSection } from './section.js';

function nameOf({ text }: Page, { browser, system }: Device): string {
  return browser && system
    ? text('accountDevice', { browser, system })
    : (browser ?? system ?? text('accountUnknownDevice'));
}

export function passkeysSection(page: Page, { list, remove }: NonNullable<ManagedParts['passkeys']>): Section {
  const { account, text } = page;
  const ceremonies = page.core.feature(PASSKEYS);
  let passkeys: ListedPasskey[] = [];

  function showChanged(): Promise<void> {
    section.rest(text('accountSaved'));
    return section.load();
  }

  const drawList = listOf<ListedPasskey>((passkey) => {
    const name = String(passkey.name || text('accountPasskey'));
    const hints = [
      timeText(page, 'accountAdded', passkey.createdAt),
      timeText(page, 'accountLastUsed', passkey.lastUsedAt),
    ];
    const button =
      remove &&
      askButton(section, 'accountRemove', {
        intro: () => text('accountRemoveAsk', { name }),
        submit: 'accountRemove',
        isGrave: true,
        async run() {
          await account.removePasskey(passkey.id);
          passkeys = passkeys.filter(({ id }) => id !== passkey.id);
          section.rest(text('accountSaved'));
        },
      });
    return drawRow({ name, hints, icon: 'key' }, naming(name, button));
  });

  function addButton(): Child {
    if (!ceremonies?.canRegister || !ceremonies.service().supported) return undefined;
    const value = nameOf(page, deviceOf(navigator.userAgent));
    return askButton(section, 'accountAddPasskey', {
      inputs: () => [{ kind: 'text', name: 'name', autocomplete: 'off', label: text('accountPasskeyName'), value }],
      submit: 'accountContinue',
      run: ({ name }) => ceremonies.service().register(name).then(showChanged),
    });
  }

  const section: Section = createSection(page, {
    title: 'accountPasskeys',
    load: list && (async () => (passkeys = await account.listPasskeys())),
    resting: () => [
      ...drawList(section, passkeys),
      drawRow({ hints: [list && !passkeys.length && text('accountNoPasskeys')] }, addButton()),
    ],
  });
  return section;
}

export function sessionsSection(page: Page, { end }: NonNullable<ManagedParts['sessions']>): Section {
  const { account, text } = page;
  let sessions: ListedSession[] = [];

  async function endOne({ id }: ListedSession): Promise<void> {
    await account.endSession(id);
    sessions = sessions.filter((each) => each.id !== id);
    section.rest(text('accountSessionEnded'));
  }

  const drawList = listOf<ListedSession>((session) => {
    const device = deviceOf(session.userAgent || (session.current && navigator.userAgent));
    const name = nameOf(page, device);
    const button =
      end && section.button('accountEndSession', (pressed) => section.attempt(() => endOne(session), pressed));
    return drawRow(
      {
        name,
        badge: session.current && text('accountThisDevice'),
        hints: [timeText(page, 'accountLastUsed', session.lastActiveAt)],
        icon: device.isHandheld ? 'handheld' : 'screen',
      },
      naming(name, button),
    );
  });

  const section: Section = createSection(page, {
    title: 'accountSessions',
    async load() {
      const listed = await account.listSessions();
      sessions = [...listed.filter(({ current }) => current), ...listed.filter(({ current }) => !current)];
    },
    resting: () => drawList(section, sessions),
  });
  return section;
}
