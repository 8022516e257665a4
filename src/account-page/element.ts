import type { AppLink } from '../core/app-link.js';
import type { AuthClasses } from '../ui/look.js';
import { type Controller, startPage } from './controller.js';
import type { AuthAccountTexts } from './texts.js';

export const BINDABLES = ['texts', 'classes'];

/** What `<auth-account>` is on both Aurelia versions. */
export abstract class AuthAccountBase {
  texts?: AuthAccountTexts;
  /** The app's class names for each part. */
  classes?: AuthClasses;
  private controller?: Controller;

  /** @internal */
  protected start(host: Element, app: AppLink): void {
    this.controller = startPage(host, app.auth(), this);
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
