import { autoinject } from 'aurelia-framework';
import { AuthError, AuthService } from 'aurelia-signin';
import { auth0Js } from 'aurelia-signin/auth0-js';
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

@autoinject
export class Login {
  password = '';
  status?: number;
  sharing = Object.entries({ oidc, auth0Js, signInAs })
    .filter(throwsAuthError)
    .map(([name]) => name);

  constructor(readonly auth: AuthService) {}

  async submit(): Promise<void> {
    try {
      await this.auth.login('demo@example.com', this.password);
    } catch (error) {
      if (error instanceof AuthError) this.status = error.status;
    }
  }
}
