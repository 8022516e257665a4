import { inject } from 'aurelia-framework';
import { AuthService } from 'aurelia-signin';
import { Submission } from '../state/submission';

@inject(AuthService)
export class SignupPage {
  readonly submission = new Submission();
  displayName = '';
  email = '';
  password = '';

  constructor(private readonly auth: AuthService) {}

  signup(): Promise<void> {
    return this.submission.run(() => this.auth.signup(this.displayName, this.email, this.password));
  }
}
