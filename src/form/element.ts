import type { AppLink } from '../core/app-link.js';
import { type Controller, startForm } from './controller.js';
import type { AuthFormFields } from '../core/config/form-fields.js';
import type { AuthFormView } from './settings.js';
import type { AuthFormTexts } from './texts.js';

export const BINDABLES = ['view', 'signup', 'texts', 'fields'];

/** What `<auth-form>` is on both Aurelia versions. */
export abstract class AuthFormBase {
  /** What it begins with. `reset`, `verify` and `link` are for the routes that mails link to. */
  view: AuthFormView = 'login';
  /** Whether the login offers to create an account. */
  signup: boolean | string = false;
  texts?: AuthFormTexts;
  fields?: AuthFormFields;
  private controller?: Controller;

  /** @internal */
  protected start(host: Element, link: AppLink): void {
    this.controller = startForm(host, link.auth(), this);
  }

  /** @internal */
  protected stop(): void {
    this.controller?.stop();
    this.controller = undefined;
  }

  /** @internal Both versions call this when a bindable changes. */
  propertyChanged(name: string): void {
    if (name === 'view') this.controller?.restart();
    else this.controller?.redraw();
  }
}
