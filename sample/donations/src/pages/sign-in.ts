import { inject } from 'aurelia-framework';
import { activationStrategy, type RouteConfig } from 'aurelia-router';
import type { AuthFormTexts } from 'aurelia-signin/form';
import { formTexts } from '../auth/form-texts';
import { type DemoAccount, SiteConfig } from '../site-config';

/** Login, signup and the three routes that mails link to. Each route names its view of `<auth-form>`. */
@inject(SiteConfig)
export class SignInPage {
  readonly texts: AuthFormTexts;
  view = 'login';
  form!: HTMLElement;

  constructor(readonly site: SiteConfig) {
    this.texts = formTexts(site);
  }

  determineActivationStrategy(): string {
    return activationStrategy.replace;
  }

  activate(_: unknown, route: RouteConfig): void {
    this.view = route.settings.view;
  }

  /** Types for the user, as a password manager would. */
  fillIn({ email, password }: DemoAccount): void {
    for (const [name, value] of Object.entries({ email, password })) {
      const input = this.form.querySelector<HTMLInputElement>(`[name=${name}]`);
      if (input) input.value = value;
    }
  }
}
