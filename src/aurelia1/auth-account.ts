import { DOM } from 'aurelia-framework';
import { AppLink } from '../core/app-link.js';
import { AuthAccountBase, BINDABLES } from '../account-page/element.js';
import { describeToOlderTemplating } from './older/elements.js';

/** `<auth-account>`: the signed-in user's own account in one tag. The app registers it, as with `globalResources([AuthAccount])`. */
export class AuthAccount extends AuthAccountBase {
  /** @internal */
  static $resource = { name: 'auth-account', bindables: BINDABLES };
  /** @internal */
  static $view = '<template><div></div></template>';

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

describeToOlderTemplating(AuthAccount);
