import { AuthService } from 'aurelia-auth';

export class Profile {
  static inject() {
    return [AuthService];
  }

  constructor(auth) {
    this.auth = auth;
  }

  activate() {
    return this.auth.getMe().then(({ name }) => {
      this.greeting = `Hello, ${name}`;
    });
  }
}
