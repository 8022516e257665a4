import { DOM } from 'aurelia-framework';
import { AppLink } from '../core/app-link.js';
import { AuthFormBase, BINDABLES } from '../form/element.js';
import { templateWith } from '../form/view.js';
import { describeToOlderTemplating } from './older/elements.js';

/** `<auth-form>`: the whole sign-in in one tag. The app registers it, as with `globalResources([AuthForm])`. */
export class AuthForm extends AuthFormBase {
  /** @internal */
  static $resource = { name: 'auth-form', bindables: BINDABLES };
  /** @internal */
  static $view = `<template>${templateWith((name) => `<slot name="${name}"></slot>`)}</template>`;

  /** @internal A function, since `DOM.Element` is there only once the platform has been set up. */
  static inject(): unknown[] {
    return [DOM.Element, AppLink];
  }

  /** @internal */
  constructor(
    private readonly host: Element,
    private readonly app: AppLink,
  ) {
    super();
  }

  /** @internal */
  attached(): void {
    this.start(this.host, this.app);
  }

  /** @internal */
  detached(): void {
    this.stop();
  }
}

describeToOlderTemplating(AuthForm);
