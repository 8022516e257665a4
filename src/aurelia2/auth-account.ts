import { resolve } from '@aurelia/kernel';
import { INode } from '@aurelia/runtime-html';
import { AppLink } from '../core/app-link.js';
import { AuthAccountBase, BINDABLES } from '../account-page/element.js';

/** `<auth-account>`: the signed-in user's own account in one tag. The app registers it, as with `Aurelia.register(AuthAccount)`. */
export class AuthAccount extends AuthAccountBase {
  /** @internal */
  static readonly $au = {
    type: 'custom-element',
    name: 'auth-account',
    bindables: BINDABLES,
    template: '<div></div>',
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
