// Draws a step. It uses the DOM and no template, so both Aurelia versions get the very same form.
import { element, fill } from './dom.js';
import type { Inputs } from './inputs.js';
import type { Control, Messages } from './messages.js';
import type { Action, Actions, Step } from './step.js';
import type { TextKey } from './texts.js';

/** An element's template, in which `slot` gives its Aurelia's markup for a slot. */
export function templateWith(slot: (name: string) => string): string {
  const holder = (name: string): string => `<div class="auth-${name}">${slot(name)}</div>`;
  return `${holder('logo')}<div class="auth-body" hidden>${holder('signup')}</div>${holder('footer')}`;
}

export interface ViewParts {
  inputs: Inputs;
  messages: Messages;
  text(key: TextKey): string;
  providerText(name: string): string;
  onAction(action: Action, button?: HTMLElement): void;
  onProvider(name: string, button: HTMLElement): void;
}

export interface View {
  /** Begins another step. A new `<form>` tells password managers that the last one is done with. */
  replaceForm(): void;
  draw(step: Step): void;
  form(): HTMLFormElement;
  /** The step's named controls, the app's own included. */
  controls(): Control[];
  /** Takes keyboards and screen readers to a new step. */
  focus(): void;
  /** Leaves the element as its template made it. */
  erase(): void;
}

export function createView(host: Element, parts: ViewParts): View {
  const { inputs, messages, text, onAction } = parts;
  const body = host.querySelector('.auth-body') as HTMLElement;
  const extraFields = host.querySelector('.auth-signup') as HTMLElement;
  // The form is the whole page in some apps, and a part of it in others.
  const heading = element(document.querySelector('h1') ? 'h2' : 'h1', { class: 'auth-title', tabindex: '-1' });
  let form = element('form');
  body.replaceChildren(heading, ...messages.regions, form);
  body.hidden = false;

  function button(className: string, label: string, onClick: (pressed: HTMLElement) => void): HTMLElement[] {
    const made = element('button', { type: 'button', class: className }, label);
    made.onclick = () => onClick(made);
    return label ? [made] : [];
  }

  function buttons(className: string, actions: Actions = []): HTMLElement[] {
    return actions.flatMap((action) =>
      action ? button(className, text(action.text), (pressed) => onAction(action, pressed)) : [],
    );
  }

  function draw(step: Step): void {
    const { intro, submit, providers = [] } = step;
    const submitButton = submit && element('button', { class: 'auth-button auth-submit' }, text(submit.text));
    const ways = [
      ...buttons('auth-button', step.ways),
      ...providers.flatMap((name) =>
        button('auth-button', parts.providerText(name), (pressed) => parts.onProvider(name, pressed)),
      ),
    ];
    heading.replaceChildren(text(step.title));
    fill(
      form,
      intro && element('p', { class: 'auth-intro' }, text(intro)),
      ...(step.inputs ?? []).map(inputs.draw),
      step.hasExtraFields && extraFields,
      step.remembers && text('remember') && inputs.drawRemember(),
      submitButton,
      submit && ways.length > 0 && element('p', { class: 'auth-or' }, text('or')),
      ...ways,
      element('div', { class: 'auth-links' }, ...buttons('auth-link', step.links)),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      if (submit) onAction({ ...submit, needsInputs: true }, submitButton || undefined);
    };
  }

  const controls = (): Control[] => [...form.querySelectorAll<Control>(':is(input, select, textarea)[name]')];

  return {
    controls,
    form: () => form,
    draw,
    replaceForm() {
      const previous = form;
      form = element('form', { class: 'auth-step', method: 'post', novalidate: 'novalidate' });
      previous.replaceWith(form);
    },
    focus() {
      const all = controls();
      (all.find(({ value }) => !value) ?? all[0] ?? heading).focus();
    },
    erase() {
      body.hidden = true;
      body.replaceChildren(extraFields);
    },
  };
}
