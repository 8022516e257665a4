import { resolve } from '@aurelia/kernel';
import { INode } from '@aurelia/runtime-html';
import { AppLink } from '../core/app-link.js';
import { AuthDialogBase, BINDABLES, templateWith } from '../dialog/element.js';

/** `<auth-dialog>`: signs the user in again in place, and shows the idle warning. The app registers it, as with `Aurelia.register(AuthDialog)`. */
export class AuthDialog extends AuthDialogBase {
  /** @internal */
  static readonly $au = {
    type: 'custom-element',
    name: 'auth-dialog',
    bindables: BINDABLES,
    template: templateWith('<au-slot name="fields"></au-slot>'),
  };

  private readonly host = resolve(INode) as Element;
  private readonly app = resolve(AppLink);

  /** @internal */
  attached(): void {
    this.start(this.host, this.app);
  }

  /** @internal */
  detaching(): void {
    this.stop();
  }
}
