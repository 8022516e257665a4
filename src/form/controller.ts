// Runs one form while it is in the page: which step it shows, what is under way, and what came of it.
import type { AuthApi } from '../core/auth-api.js';
import { type AuthError, toAuthError } from '../core/base/auth-error.js';
import { setAttribute } from './dom.js';
import { failureText, fieldMessage, isRefusal, needsNoWords, serverMessage } from './failures.js';
import { valuesOf } from './fields.js';
import { createInputs } from './inputs.js';
import { type Control, createMessages } from './messages.js';
import { linkFields, offersOf } from './offers.js';
import { fieldsOf, firstStep, offersSignup, type Settings, warnOfUnknownKeys } from './settings.js';
import type { Action, Next, StepContext, StepMaker } from './step.js';
import { done, login, secondFactor } from './steps.js';
import { providerText, type TextKey, textOf } from './texts.js';
import { createView } from './view.js';

export interface Controller {
  /** Goes to the first step of the `view`. */
  restart(): void;
  /** Draws the same step with the present settings, and loses nothing. */
  redraw(): void;
  stop(): void;
}

export function startForm(host: Element, auth: AuthApi, settings: Settings): Controller {
  const core = auth.core();
  const life = new AbortController();
  const text = (key: TextKey): string => textOf(settings.texts ?? {}, key, { email: inputs.typed('email') });
  const inputs = createInputs(text);
  const messages = createMessages();
  const view = createView(host, {
    inputs,
    messages,
    text,
    providerText: (name) => providerText(settings.texts ?? {}, name),
    onAction: (action, button) => void act(action, button),
    onProvider: (name, button) => void authenticate(name, button),
  });

  let step: StepMaker = login;
  let stepLife = new AbortController();
  let isBusy = false;
  let mayBeUnverified = false;
  let shownLink = {};
  /** The failures of the form's own calls, which `auth:error` brings a second time. */
  const ownErrors = new WeakSet<AuthError>();

  const loginOptions: StepContext['loginOptions'] = () => ({ remember: inputs.remember.checked });

  function draw(): void {
    warnOfUnknownKeys(core, settings);
    view.draw(
      step({
        auth,
        mayBeUnverified,
        loginOptions,
        offers: offersOf(core),
        fields: fieldsOf(core, settings),
        offersSignup: offersSignup(settings),
        typed: inputs.typed,
        values: () => valuesOf(view.form()),
        // Aurelia 2's router soon drops a query that stands before the hash.
        link: () => ({ ...shownLink, ...linkFields(core) }),
        signal: () => stepLife.signal,
      }),
    );
  }

  function show(next: StepMaker): void {
    stepLife.abort();
    stepLife = new AbortController();
    step = next;
    isBusy = false;
    messages.clear();
    inputs.clearSecrets();
    view.replaceForm();
    draw();
    void offerAutofill();
  }

  function go({ step: next, notice }: Next): void {
    if (notice === 'signedUpUnverified') mayBeUnverified = true;
    if (next) {
      show(next);
      view.focus();
    }
    if (notice) messages.notify(text(notice));
  }

  /** Gives each control its complaint, and the first of them the focus. */
  function markControls(complaintAbout: (control: Control) => string | undefined): string[] {
    const marked = new Map<string, string>();
    for (const control of view.controls()) {
      const complaint = !marked.has(control.name) && complaintAbout(control);
      if (!complaint) continue;
      messages.mark(control, complaint);
      if (!marked.size) control.focus();
      marked.set(control.name, complaint);
    }
    return [...marked.values()];
  }

  function showFailure(error: AuthError, action?: Partial<Action>): void {
    if (needsNoWords(error)) return;
    messages.clear();
    const blamesInputs = Boolean(action?.needsInputs) && isRefusal(error);
    if (error.code === 'session_expired' && step !== login) go({ step: login });
    if (blamesInputs && step === login && !mayBeUnverified) {
      mayBeUnverified = true;
      draw();
    }
    const complaints = markControls(({ name }) => fieldMessage(error, name));
    const message = serverMessage(error);
    if (complaints.length) {
      // Many backends make their message of the fields' own.
      if (message && !complaints.some((each) => message.includes(each))) messages.alert(message);
      return;
    }
    const causes = blamesInputs ? view.controls() : [];
    messages.alert(message ?? text(failureText(error, action?.refused)), causes);
    // The last of the form's own inputs is the password or the code, which the user will type again.
    const retyped = causes.filter((control) => control.matches('.auth-step > .auth-field > *')).pop();
    retyped?.focus();
    retyped?.select();
  }

  /** Follows a call to its end, unless the form has moved on by then. */
  async function follow(call: Promise<Next>, button?: HTMLElement, action?: Action): Promise<void> {
    const { signal } = stepLife;
    // Not `disabled`, which would drop the keyboard's focus.
    if (button) setAttribute(button, 'aria-busy', 'true');
    messages.announce(text('pending'));
    const outcome = await call.catch(own);
    if (signal.aborted) return;
    if (button) setAttribute(button, 'aria-busy');
    messages.announce('');
    if (action) isBusy = false;
    if (!(outcome instanceof Error)) return go(outcome);
    showFailure(outcome, action);
    // Any other sign-in has ended the browser's offer.
    if (!signal.aborted && !view.form().querySelector('[aria-busy]')) void offerAutofill();
  }

  function own(thrown: unknown): AuthError {
    const error = toAuthError(thrown);
    ownErrors.add(error);
    return error;
  }

  async function act(action: Action, button?: HTMLElement): Promise<void> {
    if (isBusy) return;
    messages.clear();
    if (action.needsInputs) {
      inputs.prepare();
      if (markControls((control) => control.validationMessage).length) return;
    }
    const result = action.run();
    if (!('then' in result)) return go(result);
    isBusy = true;
    return follow(result, button, action);
  }

  /** It does not hold the form: a popup can be lost behind the window, and a second click brings it to the front. */
  async function authenticate(name: string, button: HTMLElement): Promise<void> {
    if (isBusy) return;
    messages.clear();
    const call = auth.authenticate(name, null, null, loginOptions());
    return follow(
      call.then(() => ({ step: done })),
      button,
    );
  }

  async function offerAutofill(): Promise<void> {
    const { passkeys } = offersOf(core);
    if (!passkeys || !view.form().querySelector('[autocomplete~=webauthn]')) return;
    const { signal } = stepLife;
    // It counts as a sign-in once a passkey is picked. The user knows nothing of a failure before that.
    const picked = core.signInOrder.signal();
    try {
      await passkeys.signIn({ ...loginOptions(), autofill: true, signal });
      if (!signal.aborted) go({ step: done });
    } catch (thrown) {
      const error = own(thrown);
      if (picked.aborted && !signal.aborted) showFailure(error, { refused: 'wrongPasskey' });
    }
  }

  function restart(): void {
    shownLink = linkFields(core);
    try {
      const first = firstStep(core, settings);
      show(first.step);
      if (first.isDeadLink) messages.alert(text('wrongLink'));
    } catch (error) {
      show(login);
      core.events.report(error);
    }
  }

  /** A router keeps its page when only the query changes, as it does for a second link opened in this tab. */
  async function followAddress(): Promise<void> {
    await core.host.navigation.rules();
    const isNewLink = JSON.stringify(linkFields(core)) !== JSON.stringify(shownLink);
    if (isNewLink && !life.signal.aborted) restart();
  }

  /** For a failure that no call of the form waits for, such as that of a redirect which has just come back. */
  function showOthersFailure(error: AuthError): void {
    setTimeout(() => {
      if (life.signal.aborted || ownErrors.has(error) || auth.authenticated || isBusy) return;
      if (error.code !== 'session_expired') showFailure(error);
      // The reply to a renewal is not written for users, and a mail's link needs no session.
      else if (step === login) messages.alert(text('expired'));
    });
  }

  const subscriptions = [
    auth.on('auth:error', showOthersFailure),
    auth.on('auth:challenge', ({ kind }) => kind === 'twoFactor' && go({ step: secondFactor })),
    auth.on('auth:change', ({ authenticated }) => !authenticated && step === done && show(login)),
  ];
  for (const event of ['popstate', 'hashchange']) addEventListener(event, followAddress, { signal: life.signal });
  inputs.remember.onchange = offerAutofill;
  restart();

  return {
    restart,
    redraw() {
      const focused = document.activeElement as HTMLElement | null;
      draw();
      if (host.contains(focused)) focused?.focus();
    },
    stop() {
      life.abort();
      stepLife.abort();
      for (const subscription of subscriptions) subscription.dispose();
      view.erase();
    },
  };
}
