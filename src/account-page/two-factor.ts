import type { Proof, TwoFactorSetup, TwoFactorState } from '../features/account/manage/options.js';
import type { ManagedParts } from '../features/account/manage/steps.js';
import { type Child, element } from '../ui/dom.js';
import { loginName, type Page, type Section } from './page.js';
import { drawQrCode } from './qr-code.js';
import { askButton, askedBy, askForm } from './question.js';
import { codesView } from './recovery-codes.js';
import { drawRow } from './rows.js';
import { createSection } from './section.js';

/** For a backend that gives the key alone. The app shows the site's name and the user's beside the codes. */
function uriOf(page: Page, key: string): string {
  const label = [location.hostname, loginName(page)].filter(Boolean).map(encodeURIComponent).join(':');
  return `otpauth://totp/${label}?${new URLSearchParams({ secret: key, issuer: location.hostname })}`;
}

function drawSecret(page: Page, { secret, uri }: TwoFactorSetup): HTMLElement {
  const key = secret.replace(/\s/g, '');
  // The groups are only drawn apart, so the key is copied whole.
  const groups = key.match(/.{1,4}/g)?.map((group) => element('span', {}, group)) ?? [];
  return element(
    'div',
    { class: 'auth-secret' },
    drawQrCode(uri || uriOf(page, key), page.text('accountQrCode')),
    element('code', { dir: 'ltr', translate: 'no' }, ...groups),
  );
}

export function twoFactorSection(page: Page, steps: NonNullable<ManagedParts['twoFactor']>): Section {
  const { account, offer, text } = page;
  const { get, setUp, enable, recoveryCodes, disable } = steps;
  let state: TwoFactorState | undefined;

  const getState = async (): Promise<unknown> => (state = await account.getTwoFactor());

  function showOn(codes: string[] | undefined): void {
    state = { on: true, recoveryCodesLeft: codes?.length };
    if (codes?.length) section.show(codesView(section, codes));
    else section.rest(text('accountSaved'));
    page.reloadSessions();
  }

  async function begin(proof?: Proof): Promise<void> {
    const setup = await account.setUpTwoFactor(proof);
    section.show(
      askForm(section, {
        intro: () => text('accountScan'),
        shows: () => drawSecret(page, setup),
        inputs: () => [{ kind: 'code', name: 'code', autocomplete: 'one-time-code', isNumeric: true }],
        submit: 'accountTurnOn',
        onCancel: offer.catchUp,
        run: async ({ code = '' }) => showOn((await account.enableTwoFactor(code)).recoveryCodes),
      }),
    );
  }

  function setUpButton(): Child {
    if (!setUp || !enable) return undefined;
    if (!askedBy(page, setUp)) return section.button('accountSetUp', (pressed) => section.attempt(begin, pressed));
    return askButton(section, 'accountSetUp', {
      intro: () => text('accountConfirm'),
      asks: setUp.asks,
      submit: 'accountContinue',
      run: (_, proof) => begin(proof),
    });
  }

  const buttonsWhileOn = (): Child[] => [
    recoveryCodes &&
      askButton(section, 'accountNewCodes', {
        intro: () => text('accountNewCodesAsk'),
        asks: recoveryCodes.asks,
        submit: 'accountContinue',
        run: async (_, proof) => showOn((await account.replaceRecoveryCodes(proof)).recoveryCodes),
      }),
    disable &&
      askButton(section, 'accountTurnOff', {
        intro: () => text('accountTurnOffAsk'),
        asks: disable.asks,
        submit: 'accountTurnOff',
        isGrave: true,
        async run(_, proof) {
          await account.disableTwoFactor(proof);
          state = { on: false };
          section.rest(text('accountSaved'));
        },
      }),
  ];

  function buttons(): Child[] {
    if (state) return state.on ? buttonsWhileOn() : [setUpButton()];
    if (!get) return [setUpButton(), ...buttonsWhileOn()];
    // A call that is no GET may change something, as ASP.NET's does.
    const reveal = (): Promise<void> => getState().then(() => section.rest());
    return [section.button('accountManage', (pressed) => section.attempt(reveal, pressed))];
  }

  const section: Section = createSection(page, {
    title: 'accountTwoFactor',
    load: get?.isGet ? getState : undefined,
    resting() {
      const count = state?.on ? state.recoveryCodesLeft : undefined;
      const row = {
        name: text('accountAuthenticator'),
        badge: state && text(state.on ? 'accountOn' : 'accountOff'),
        hints: [typeof count === 'number' && text('accountCodesLeft', { count: `${count}` })],
      };
      return [drawRow(row, ...buttons())];
    },
  });
  return section;
}
