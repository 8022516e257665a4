// Draws a step. It uses the DOM and no template, so both Aurelia versions get the very same form.
import { type Child, element, present, setAttribute, titleLevel } from '../ui/dom.js';
import type { Control } from '../ui/messages.js';
import { controlsIn, type Panel } from '../ui/panel.js';
import { valuesOf } from './fields.js';
import type { Action, Actions, Step } from './step.js';
import type { FormLook } from './texts.js';

/** From this many on, providers stand side by side, each with its name alone. */
const MANY_PROVIDERS = 3;

/** An element's template, in which `slot` gives its Aurelia's markup for a slot. */
export function templateWith(slot: (name: string) => string): string {
  const holder = (name: string): string => `<div class="auth-${name}">${slot(name)}</div>`;
  const form = `<form class="auth-step" method="post" novalidate>${holder('signup')}${holder('fields')}</form>`;
  return `${holder('logo')}<div class="auth-body" hidden>${form}</div>${holder('footer')}`;
}

export interface ViewParts {
  look: FormLook;
  panel: Panel;
  providerName(name: string): string;
  onAction(action: Action, controls: Control[], button?: HTMLElement): void;
  onProvider(name: string, button: HTMLElement): void;
}

export interface View {
  /** Begins another step. A new `<form>` tells password managers that the last one is done with. */
  replaceForm(): void;
  draw(step: Step): void;
  form(): HTMLFormElement;
  remember: HTMLInputElement;
  hasSlotFields(): boolean;
  /** What the slot `fields` holds, or what all else in the form does. */
  values(where: 'slot' | 'form'): Record<string, unknown>;
  /** Takes keyboards and screen readers to a new step. */
  focus(): void;
  /** Leaves the element as its template made it. */
  erase(): void;
}

/** `host` is an `<auth-form>` with its template, or an empty part of another element. */
export function createView(host: Element, parts: ViewParts): View {
  const { look, panel, onAction } = parts;
  const { text } = look;
  const holder = (name: string): HTMLElement =>
    host.querySelector(`.auth-${name}`) ?? element('div', { class: `auth-${name}` });
  const [body, signupSlot, fieldsSlot] = [holder('body'), holder('signup'), holder('fields')];
  const newForm = (): HTMLFormElement =>
    element('form', { class: 'auth-step', method: 'post', novalidate: 'novalidate' }, fieldsSlot);
  const heading = element(`h${titleLevel(host)}`, { class: 'auth-title', tabindex: '-1' });
  const remember = element('input', { type: 'checkbox', checked: 'checked' });
  let form = body.querySelector('form') ?? body.appendChild(newForm());
  if (!body.parentNode) host.append(body);
  body.prepend(heading, ...panel.messages.regions);
  body.hidden = false;

  const hasSlotFields = (): boolean => fieldsSlot.childElementCount > 0;
  const ownControls = (): Control[] => controlsIn(form).filter((control) => !fieldsSlot.contains(control));

  /** The slot `fields` stays where it is, since a CAPTCHA's frame starts over when it is moved. */
  function fillForm(before: Child[], after: Child[]): void {
    for (const child of [...form.childNodes]) if (child !== fieldsSlot) child.remove();
    fieldsSlot.before(...present(before));
    fieldsSlot.after(...present(after));
  }

  function buttons(part: 'button' | 'link', actions: Actions = []): HTMLElement[] {
    return actions.flatMap((action) => {
      if (!action) return [];
      const press = (pressed: HTMLElement): void => onAction(action, action.needsInputs ? ownControls() : [], pressed);
      return look.button(part, text(action.text, { name: action.name ?? '' }), press) ?? [];
    });
  }

  function drawProviders(providers: string[] = []): Child {
    const named = providers.filter(parts.providerName);
    const areMany = named.length >= MANY_PROVIDERS;
    const all = named.flatMap((provider) => {
      const name = parts.providerName(provider);
      const label = text('withProvider', { name });
      const button = look.button('button', label && areMany ? name : label, (pressed) =>
        parts.onProvider(provider, pressed),
      );
      if (!button) return [];
      setAttribute(button, 'data-provider', provider);
      setAttribute(button, 'aria-label', areMany ? label : undefined);
      return button;
    });
    return all.length > 0 && element('div', { class: areMany ? 'auth-providers auth-many' : 'auth-providers' }, ...all);
  }

  function draw(step: Step): void {
    const { submit } = step;
    const intro = step.intro ? text(step.intro) : step.lead;
    const submitButton = submit ? look.button('submit', text(submit.text)) : undefined;
    const ways = present([...buttons('button', step.ways), drawProviders(step.providers)]);
    const [byPassword] = buttons('link', [step.byPassword]);
    byPassword?.classList.add('auth-forgot');
    heading.replaceChildren(text(step.title));
    fieldsSlot.hidden = !step.hasFieldsSlot;
    fillForm(
      [
        intro && element('p', { class: 'auth-intro' }, intro),
        ...(step.inputs ?? []).map((input) => panel.inputs.draw(input, input.kind === 'password' && byPassword)),
        step.hasSignupSlot && signupSlot,
      ],
      [
        step.remembers && text('remember') && element('label', { class: 'auth-check' }, remember, text('remember')),
        submitButton,
        submit && ways.length > 0 && element('p', { class: 'auth-or' }, text('or')),
        ...ways,
        element('div', { class: 'auth-links' }, ...buttons('link', step.links)),
      ],
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      if (submit) onAction(submit, step.hasFieldsSlot ? controlsIn(form) : ownControls(), submitButton);
    };
  }

  return {
    draw,
    remember,
    hasSlotFields,
    form: () => form,
    values(where) {
      // By exclusion, since a widget's control may be a custom element.
      const isOwn = (name: string): boolean =>
        [...form.elements].some((each) => each.getAttribute('name') === name && !fieldsSlot.contains(each));
      if (where === 'slot' && fieldsSlot.hidden) return {};
      return valuesOf(form, (name) => isOwn(name) === (where === 'form'));
    },
    replaceForm() {
      if (hasSlotFields()) return;
      const previous = form;
      previous.replaceWith((form = newForm()));
    },
    focus() {
      const all = ownControls();
      (all.find(({ value }) => !value) ?? all[0] ?? heading).focus();
    },
    erase() {
      body.hidden = true;
      for (const drawn of [heading, ...panel.messages.regions]) drawn.remove();
      fillForm([signupSlot], []);
      form.onsubmit = null;
    },
  };
}
