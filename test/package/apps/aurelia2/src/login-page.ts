import { resolve } from 'aurelia';
import { AuthError, IAuthService } from 'aurelia-signin/aurelia2';
import { oidc } from 'aurelia-signin/oidc';
import { signInAs } from 'aurelia-signin/testing';

function throwsAuthError([, call]: [string, (...wrong: never[]) => unknown]): boolean {
  try {
    call();
  } catch (error) {
    return error instanceof AuthError;
  }
  return false;
}

export class LoginPage {
  password = '';
  status?: number;
  sharing = Object.entries({ oidc, signInAs })
    .filter(throwsAuthError)
    .map(([name]) => name);
  readonly auth = resolve(IAuthService);
  readonly subscription = this.auth.on('auth:login', () => {
    this.password = '';
  });

  async submit(): Promise<void> {
    try {
      await this.auth.login('demo@example.com', this.password);
    } catch (error) {
      if (error instanceof AuthError) this.status = error.status;
    }
  }
}
