import { resolve } from '@aurelia/kernel';
import { INode } from '@aurelia/runtime-html';
import { AppLink } from '../core/app-link.js';
import { AuthFormBase, BINDABLES } from '../form/element.js';
import { templateWith } from '../form/view.js';

/** `<auth-form>`: the whole sign-in in one tag. The app registers it, as with `Aurelia.register(AuthForm)`. */
export class AuthForm extends AuthFormBase {
  /** @internal */
  static readonly $au = {
    type: 'custom-element',
    name: 'auth-form',
    bindables: BINDABLES,
    template: templateWith((name) => `<au-slot name="${name}"></au-slot>`),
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
