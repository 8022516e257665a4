import { inject } from 'aurelia-framework';
import { AuthService } from 'aurelia-signin';
import { type DemoAccount, SiteConfig } from '../site-config';
import { Submission } from '../state/submission';

@inject(AuthService, SiteConfig)
export class LoginPage {
  readonly submission = new Submission();
  email = '';
  password = '';
  remember = true;

  constructor(
    private readonly auth: AuthService,
    readonly site: SiteConfig,
  ) {}

  login(): Promise<void> {
    return this.submission.run(() => this.auth.login(this.email, this.password, { remember: this.remember }));
  }

  fillIn({ email, password }: DemoAccount): void {
    this.email = email;
    this.password = password;
  }
}
