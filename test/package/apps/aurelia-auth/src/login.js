import { AuthService } from 'aurelia-auth';

export class Login {
  static inject() {
    return [AuthService];
  }

  constructor(auth) {
    this.auth = auth;
  }

  submit() {
    return this.auth.login('demo@example.com', this.password).catch(({ status }) => {
      this.status = status;
    });
  }
}
