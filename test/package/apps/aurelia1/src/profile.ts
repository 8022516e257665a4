import { autoinject } from 'aurelia-framework';
import { AppAuth } from './app-auth';

@autoinject
export class Profile {
  greeting = '';

  constructor(private readonly auth: AppAuth) {}

  async activate(): Promise<void> {
    this.greeting = await this.auth.greeting();
  }
}
