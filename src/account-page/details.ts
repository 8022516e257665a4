// The sections of one step each: the profile, the address, the password, and the end of the account.
import type { ManagedParts, ManagedStep } from '../features/account/manage/steps.js';
import type { Input } from '../ui/inputs.js';
import type { Page, Section } from './page.js';
import { askButton, askedBy, askForm } from './question.js';
import { drawRow } from './rows.js';
import { createSection } from './section.js';
import type { AccountKey } from './texts.js';

/** A preset's labels are English. These are translated as the page's own, and tell the browser what to fill in. */
const USUAL_LABELS = new Map<string, [text: AccountKey, autocomplete: string]>([
  ['Name', ['displayName', 'name']],
  ['Username', ['username', 'username']],
  ['First name', ['accountFirstName', 'given-name']],
  ['Last name', ['accountLastName', 'family-name']],
]);

const textOf = (value: unknown): string => (typeof value === 'string' || typeof value === 'number' ? `${value}` : '');

export function profileSection(page: Page, { keys }: NonNullable<ManagedParts['profile']>): Section {
  const nameKey = (): string =>
    page.user().displayName === undefined && textOf(page.user().name) ? 'name' : 'displayName';

  function inputOf([name, label]: [string, string]): Input {
    const [key, autocomplete] = USUAL_LABELS.get(label) ?? [];
    return { kind: 'text', name, autocomplete, label: key ? page.text(key) : label, value: textOf(page.user()[name]) };
  }

  const section: Section = createSection(page, {
    title: 'accountProfile',
    load: page.loadUser,
    resting: () =>
      askForm(section, {
        inputs: () => Object.entries(keys ?? { [nameKey()]: 'Name' }).map(inputOf),
        submit: 'accountSave',
        staysOpen: true,
        async run(values) {
          await page.account.updateProfile(values);
          await page.loadUser().catch(() => undefined);
          section.messages.notify(page.text('accountSaved'));
        },
      })(),
  });
  return section;
}

export function emailSection(page: Page, { asks }: ManagedStep): Section {
  const { text } = page;
  const address = (): string => textOf(page.user().email);
  const section: Section = createSection(page, {
    title: 'email',
    load: page.loadUser,
    resting: () => [
      drawRow(
        { name: address() },
        askButton(section, 'accountChangeEmail', {
          inputs: () => [{ kind: 'email', name: 'email', autocomplete: 'email', label: text('accountNewEmail') }],
          asks,
          submit: 'accountSave',
          async run({ email = '' }, proof) {
            await page.account.changeEmail(email, proof);
            // Most backends wait for a link to be opened, and only the profile tells.
            await page.loadUser().catch(() => undefined);
            const isInForce = address().toLowerCase() === email.toLowerCase();
            section.rest(text(isInForce ? 'accountSaved' : 'accountEmailSent', { email }));
          },
        }),
      ),
    ],
  });
  return section;
}

export function passwordSection(page: Page, step: ManagedStep): Section {
  const { text } = page;

  function inputs(): Input[] {
    const next: Input = {
      kind: 'newPassword',
      name: 'password',
      autocomplete: 'new-password',
      label: text('accountNewPassword'),
    };
    if (askedBy(page, step) !== 'password') return [next];
    return [
      {
        kind: 'password',
        name: 'current_password',
        autocomplete: 'current-password',
        label: text('accountCurrentPassword'),
      },
      next,
    ];
  }

  async function run({ current_password: current = '', password = '' }: Record<string, string>): Promise<void> {
    await page.account.changePassword(current, password);
    if (page.user().hasPassword === false) await page.loadUser().catch(() => undefined);
    section.rest(text('accountPasswordChanged'));
    page.reloadSessions();
  }

  const section: Section = createSection(page, {
    title: 'password',
    resting() {
      const hasOne = page.user().hasPassword !== false;
      const button = askButton(section, hasOne ? 'accountChangePassword' : 'accountSetPassword', {
        inputs,
        submit: 'accountSave',
        run,
      });
      return [drawRow({ name: hasOne ? '••••••••' : '' }, button)];
    },
  });
  return section;
}

export function deleteSection(page: Page, { asks }: ManagedStep): Section {
  const { text } = page;
  const section: Section = createSection(page, {
    title: 'accountDelete',
    resting: () => [
      drawRow(
        { hints: [text('accountDeleteHint')] },
        askButton(section, 'accountDelete', {
          intro: () => `${text('accountDeleteAsk')} ${text('accountDeleteHint')}`,
          asks,
          submit: 'accountDelete',
          isGrave: true,
          run: (_, proof) => page.account.deleteAccount(proof),
        }),
      ),
    ],
  });
  return section;
}
