import type { AppLink } from '../core/app-link.js';
import type { AuthFormFields } from '../core/config/form-fields.js';
import type { AuthClasses } from '../ui/look.js';
import { type Controller, startDialog } from './controller.js';
import type { AuthDialogTexts } from './texts.js';

export const BINDABLES = ['texts', 'fields', 'classes'];

/** The element's template, around its Aurelia's markup for the slot `fields`. */
export const templateWith = (slot: string): string => `<div class="auth-fields" hidden>${slot}</div>`;

/** What `<auth-dialog>` is on both Aurelia versions. */
export abstract class AuthDialogBase {
  texts?: AuthDialogTexts;
  /** The same as the app's `<auth-form>` has. */
  fields?: AuthFormFields;
  /** The app's class names for each part. */
  classes?: AuthClasses;
  private controller?: Controller;

  /** @internal */
  protected start(host: Element, app: AppLink): void {
    this.controller = startDialog(host, app.auth(), this);
  }

  /** @internal */
  protected stop(): void {
    this.controller?.stop();
    this.controller = undefined;
  }

  /** @internal Both versions call this when a bindable changes. */
  propertyChanged(): void {
    this.controller?.redraw();
  }
}
