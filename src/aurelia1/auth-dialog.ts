import { DOM } from 'aurelia-framework';
import { AppLink } from '../core/app-link.js';
import { AuthDialogBase, BINDABLES, templateWith } from '../dialog/element.js';
import { describeToOlderTemplating } from './older/elements.js';

/** `<auth-dialog>`: signs the user in again in place, and shows the idle warning. The app registers it, as with `globalResources([AuthDialog])`. */
export class AuthDialog extends AuthDialogBase {
  /** @internal */
  static $resource = { name: 'auth-dialog', bindables: BINDABLES };
  /** @internal */
  static $view = `<template>${templateWith('<slot name="fields"></slot>')}</template>`;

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

describeToOlderTemplating(AuthDialog);
