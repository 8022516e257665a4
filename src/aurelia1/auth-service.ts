import { Container } from 'aurelia-framework';
import type { Visitor } from '../core/access/rules.js';
import { AuthApi } from '../core/auth-api.js';
import { coreOf } from './app-core.js';

/** Signs users in and out, and tells who is signed in. */
export class AuthService extends AuthApi {
  static inject: unknown[] = [Container];

  constructor(container: Container) {
    super(coreOf(container));
  }
}

/** @internal Asks the service and not the session, so that steps and filters follow an app's replacement of it. */
export function visitorOf(auth: AuthService): Visitor {
  return { authenticated: auth.isAuthenticated(), claims: auth.claims ?? null };
}
