import { resolve } from 'aurelia';
import { IAuthService } from 'aurelia-signin/aurelia2';

export class ProfilePage {
  name = '';
  readonly auth = resolve(IAuthService);

  async loading(): Promise<void> {
    this.name = (await this.auth.getMe<{ name: string }>()).name;
  }
}
