import type { AppLink } from '../core/app-link.js';
import type { AuthClasses } from '../ui/look.js';
import { type Controller, startForm } from './controller.js';
import type { AuthFormFields } from '../core/config/form-fields.js';
import type { AuthFormView } from './settings.js';
import type { AuthFormTexts } from './texts.js';

export const BINDABLES = ['view', 'signup', 'texts', 'fields', 'classes', 'link'];

/** What `<auth-form>` is on both Aurelia versions. */
export abstract class AuthFormBase {
  /** What it begins with. `reset`, `verify` and `link` are for the routes that mails link to. */
  view: AuthFormView = 'login';
  /** Whether the login offers to create an account. */
  signup: boolean | string = false;
  texts?: AuthFormTexts;
  fields?: AuthFormFields;
  /** The app's class names for each part. */
  classes?: AuthClasses;
  /** The fields of the mail's link, where they are not in the address's query or fragment. */
  link?: object;
  private controller?: Controller;

  /** @internal */
  protected start(host: Element, app: AppLink): void {
    this.controller = startForm(host, app.auth(), this);
  }

  /** @internal */
  protected stop(): void {
    this.controller?.stop();
    this.controller = undefined;
  }

  /** @internal Both versions call this when a bindable changes. */
  propertyChanged(name: string): void {
    if (name === 'view') this.controller?.restart();
    else if (name === 'link') this.controller?.followLink();
    else this.controller?.redraw();
  }
}
