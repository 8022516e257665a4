import { Container } from 'aurelia-framework';
import { AuthApi } from '../core/auth-api.js';
import { coreOf } from './app-core.js';

/** Signs users in and out, and tells who is signed in. */
export class AuthService extends AuthApi {
  static inject: unknown[] = [Container];

  constructor(container: Container) {
    super(coreOf(container));
  }
}
