// Runs the dialog while its element is in the page: whether it is open, and with which view.
import type { AuthApi } from '../core/auth-api.js';
import { SIGN_IN_AGAIN } from '../features/again/key.js';
import { IdleLogout } from '../features/idle/idle-logout.js';
import { warnOfMistakes } from '../form/settings.js';
import { element, fill, keepingFocus, setAttribute } from '../ui/dom.js';
import { createLook } from '../ui/look.js';
import { createModal } from './modal.js';
import { DIALOG_TEXTS } from './texts.js';
import { idleView, passwordView, type Settings, signInView, type View } from './views.js';

export interface Controller {
  redraw(): void;
  stop(): void;
}

export function startDialog(host: Element, auth: AuthApi, settings: Settings): Controller {
  const core = auth.core();
  const again = core.feature(SIGN_IN_AGAIN);
  const idle = core.host.resolve(IdleLogout) as IdleLogout;
  const life = new AbortController();
  const look = createLook(host, settings, DIALOG_TEXTS);
  const modal = createModal(host);
  const footer = element('div', { class: 'auth-links' });
  /** `subject` is the prompt, or the service that warns. */
  let shown: { subject: object; view: View; life: AbortController } | undefined;

  function redraw(): void {
    warnOfMistakes(core, settings, 'auth-dialog');
    if (!shown) return;
    const { title, exit, description, draw } = shown.view;
    setAttribute(modal.dialog, 'aria-label', look.text(title));
    setAttribute(modal.dialog, 'aria-describedby', description?.id);
    setAttribute(modal.dialog, 'role', description && 'alertdialog');
    keepingFocus(host, () => {
      draw();
      fill(
        footer,
        look.button('link', look.text(exit[0]), () => exit[1]()),
      );
    });
  }

  function update(): void {
    const prompt = again?.current();
    // The warning comes first, since no input counts while it lasts.
    const warns = idle.secondsLeft !== null && !again?.hidesPage();
    const subject = life.signal.aborted ? undefined : warns ? idle : prompt;
    const isNew = subject !== shown?.subject;
    if (isNew) {
      shown?.life.abort();
      shown = undefined;
    }
    if (!subject) return modal.close();

    if (!shown) {
      const viewLife = new AbortController();
      const stage = { auth, settings, look, host, body: element('div'), signal: viewLife.signal };
      // Only an input that is in the page can be offered passkeys.
      fill(modal.dialog, element('div', { class: 'auth-dialog-box' }, stage.body, footer));
      modal.open();
      const view =
        warns || !again || !prompt
          ? idleView(stage, idle, update)
          : (again.asksPasswordAlone() ? passwordView : signInView)(stage, again, prompt);
      shown = { subject, view, life: viewLife };
      redraw();
    }
    const { view } = shown;
    if (modal.open(again?.hidesPage() ? undefined : view.escape)) return isNew ? view.focus() : undefined;
    core.warn('<auth-dialog> is inside something hidden. Put it in the root view, outside any if or show.');
    modal.close();
    again?.cancel();
  }

  const subscriptions = [auth.on('auth:idle', update), auth.on('auth:change', update)];
  again?.attach(update, life.signal);
  redraw();
  update();

  return {
    redraw,
    stop() {
      life.abort();
      for (const subscription of subscriptions) subscription.dispose();
      update();
    },
  };
}
