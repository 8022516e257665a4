import { Container, inject } from 'aurelia-framework';
import { Router } from 'aurelia-router';
import { AuthService } from 'aurelia-signin';

@inject(Container, Router)
export class AppAuth extends AuthService {
  constructor(
    container: Container,
    readonly router: Router,
  ) {
    super(container);
  }

  async greeting(): Promise<string> {
    return `Hello, ${(await this.getMe<{ name: string }>()).name}`;
  }
}
