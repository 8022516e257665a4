// Runs one form while it is in the page: which step it shows, what is under way, and what came of it.
import type { AuthApi } from '../core/auth-api.js';
import type { AuthError } from '../core/base/auth-error.js';
import { isObject } from '../core/base/json.js';
import type { LoginOptions } from '../core/sign-in/sign-in.js';
import { keepingFocus } from '../ui/dom.js';
import { isRefusal, needsNoWords, type Refused } from '../ui/failures.js';
import { createLook } from '../ui/look.js';
import type { Control } from '../ui/messages.js';
import { createPanel } from '../ui/panel.js';
import { offerPasskeys } from './autofill.js';
import { hideLink, linkFields } from './mail-link.js';
import { offersOf } from './offers.js';
import { login } from './password-steps.js';
import { secondFactor } from './second-factor-steps.js';
import { type Embedding, fieldsOf, firstStep, offersSignup, type Settings, warnOfMistakes } from './settings.js';
import { type Action, done, finished, type Next, signedIn, type StepMaker } from './step.js';
import { FORM_TEXTS, type FormLook, providerName } from './texts.js';
import { createView } from './view.js';

export interface Controller {
  /** Goes to the first step of the `view`. */
  restart(): void;
  /** Restarts if the mail's link is another one now. */
  followLink(): void;
  /** Draws the same step with the present settings, and loses nothing. */
  redraw(): void;
  /** Puts the focus on the first input that is empty. */
  focus(): void;
  stop(): void;
}

/** What a call has sent, and so what its failure can be about. */
interface Sent {
  controls?: Control[];
  refused?: Refused;
}

export function startForm(host: Element, auth: AuthApi, settings: Settings, embedding?: Embedding): Controller {
  const core = auth.core();
  const life = new AbortController();
  const plainLook = createLook(host, settings, FORM_TEXTS);
  const text: FormLook['text'] = (key, values) => plainLook.text(key, { email: inputs.typed('email'), ...values });
  const look = { ...plainLook, text };
  const panel = createPanel(look);
  const { inputs, messages } = panel;
  const view = createView(host, {
    look,
    panel,
    providerName: (name) => providerName(settings.texts, name),
    onAction: (action, controls, button) => void act(action, controls, button),
    onProvider: (name, button) => void authenticate(name, button),
  });

  let step: StepMaker = login;
  let stepLife = new AbortController();
  let isBusy = false;
  let mayBeUnverified = false;
  // Kept, since Aurelia 2's router soon drops a query that stands before the hash.
  let shownLink = {};
  /** The failures of the form's own calls, which `auth:error` brings a second time. */
  const ownErrors = new WeakSet<AuthError>();

  const loginOptions = (): LoginOptions => embedding?.loginOptions() ?? { remember: view.remember.checked };
  const presentLink = (): object =>
    isObject(settings.link) ? { ...settings.link } : embedding ? {} : linkFields(core);

  async function useLink(send: (fields: object) => Promise<unknown>): Promise<void> {
    const putBack = settings.link ? undefined : hideLink();
    await send(shownLink).catch((error: AuthError) => {
      if (error.code !== 'second_factor') putBack?.();
      throw error;
    });
  }

  function draw(): void {
    warnOfMistakes(core, settings);
    view.draw(
      step({
        auth,
        embedding,
        login,
        mayBeUnverified,
        loginOptions,
        useLink,
        offers: offersOf(core),
        fields: fieldsOf(core, settings),
        offersSignup: !embedding && offersSignup(core, settings),
        typed: inputs.typed,
        values: () => view.values('form'),
        slotValues: () => view.values('slot'),
        hasSlotFields: view.hasSlotFields(),
        signal: () => stepLife.signal,
      }),
    );
  }

  const redraw = (): void => keepingFocus(host, () => messages.keepingMarks(draw));

  function show(next: StepMaker): void {
    stepLife.abort();
    stepLife = new AbortController();
    step = next;
    isBusy = false;
    messages.clear();
    inputs.clearSecrets();
    view.replaceForm();
    draw();
    offerAutofill();
  }

  function go({ step: next, notice }: Next): void {
    if (notice === 'signedUpUnverified' || notice === 'checkMail') mayBeUnverified = true;
    if (notice === 'emailVerified') mayBeUnverified = false;
    if (next) {
      show(next);
      view.focus();
    }
    if (notice) messages.notify(text(notice));
  }

  function showFailure(error: AuthError, sent: Sent = {}): void {
    if (needsNoWords(error)) return;
    if (error.code === 'session_expired' && !error.gaveNoSession && step !== login) go({ step: login });
    const isUnexplained =
      sent.refused === 'wrongLogin' && isRefusal(error) && (error.reason ?? 'invalid_input') === 'invalid_input';
    if ((error.reason === 'unverified' || isUnexplained) && !mayBeUnverified) {
      mayBeUnverified = true;
      redraw();
    }
    panel.showFailure(error, { ...sent, controls: sent.controls?.filter((control) => control.isConnected) });
  }

  /** Follows a call to its end, unless the form has moved on by then. One that has `sent` anything holds the form. */
  async function follow(call: Promise<Next>, button?: HTMLElement, sent?: Sent): Promise<void> {
    const { signal } = stepLife;
    isBusy = Boolean(sent);
    const outcome = await panel.wait(call, button, signal);
    if (outcome instanceof Error) ownErrors.add(outcome);
    if (signal.aborted) return;
    if (sent) isBusy = false;
    if (!(outcome instanceof Error)) return go(outcome);
    showFailure(outcome, sent);
    // Any other sign-in has ended the browser's offer.
    if (!signal.aborted && !view.form().querySelector('[aria-busy]')) offerAutofill();
  }

  async function act({ run, refused, opensWindow }: Action, controls: Control[], button?: HTMLElement): Promise<void> {
    if (isBusy || !panel.isFilledIn(controls)) return;
    const result = run();
    return 'then' in result ? follow(result, button, opensWindow ? undefined : { controls, refused }) : go(result);
  }

  /** It does not hold the form, as no action does that opens a window. */
  async function authenticate(name: string, button: HTMLElement): Promise<void> {
    if (isBusy) return;
    messages.clear();
    const { redirect, ...options } = loginOptions();
    const inPlace = embedding && { ...embedding.providerOptions?.(name), flow: 'popup' as const };
    return follow(auth.authenticate(name, redirect, null, { ...options, ...inPlace }).then(signedIn), button);
  }

  function offerAutofill(): void {
    void offerPasskeys(core, {
      form: view.form(),
      options: { ...loginOptions(), signal: stepLife.signal },
      onSignedIn: () => go({ step: done }),
      onFailure(error, { wasPicked }) {
        ownErrors.add(error);
        if (wasPicked) showFailure(error, { refused: 'wrongPasskey' });
      },
    });
  }

  /** A mail's link needs no session, and an element that holds the form says why it does. */
  function tellOfLapse(): void {
    if (core.session.hasLapsed() && step === login && !embedding) messages.alert(text('expired'));
  }

  function onSignedOut(): void {
    if (step === done || step === finished) show(login);
    tellOfLapse();
  }

  function restart(): void {
    shownLink = presentLink();
    try {
      const first = firstStep(core, settings, shownLink);
      show(first.step);
      if (first.isDeadLink) messages.alert(text('wrongLink'));
      else tellOfLapse();
    } catch (error) {
      show(login);
      core.events.report(error);
    }
  }

  function followLink(): void {
    if (JSON.stringify(presentLink()) !== JSON.stringify(shownLink) && !life.signal.aborted) restart();
  }

  /** A router keeps its page when only the query changes, as it does for a second link opened in this tab. */
  const followAddress = (): Promise<void> => core.host.navigation.settled().then(followLink);

  /** For a failure that no call of the form waits for, such as that of a redirect which has just come back. */
  function showOthersFailure(error: AuthError): void {
    setTimeout(() => {
      if (life.signal.aborted || ownErrors.has(error) || auth.authenticated || isBusy) return;
      // An app's own function has thrown on the way, and the user has been told the outcome.
      if (error.code === 'config' && messages.isShowing()) return;
      if (error.code !== 'session_expired' || error.gaveNoSession) showFailure(error);
      // The reply to a renewal is not written for users, and a mail's link needs no session.
      else if (step === login && !embedding) messages.alert(text('expired'));
    });
  }

  const subscriptions = [
    auth.on('auth:error', showOthersFailure),
    auth.on('auth:challenge', ({ kind }) => kind === 'twoFactor' && go({ step: secondFactor })),
    auth.on('auth:change', ({ authenticated }) => authenticated || onSignedOut()),
  ];
  for (const event of ['popstate', 'hashchange'])
    globalThis.addEventListener?.(event, followAddress, { signal: life.signal });
  view.remember.onchange = offerAutofill;
  restart();

  return {
    restart,
    followLink,
    redraw,
    focus: view.focus,
    stop() {
      life.abort();
      stepLife.abort();
      for (const subscription of subscriptions) subscription.dispose();
      view.erase();
    },
  };
}
