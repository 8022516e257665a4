// The classes of the main entry, which has the standard features. They are the container's keys, so each entry has its own.
import { HttpClient } from 'aurelia-fetch-client';
import { Container, type FrameworkConfiguration } from 'aurelia-framework';
import { AuthApi } from '../core/auth-api.js';
import { Config } from '../core/config/config.js';
import type { AuthOptions, CurrentOptions, ShownOptions } from '../features/all-options.js';
import { standardFeatures } from '../features/standard.js';
import { coreOf, type Edition, pluginLog } from './app-core.js';
import { configurePlugin } from './configure.js';
import { AuthFilterBase } from './converters.js';
import { FetchConfigBase } from './fetch-config.js';
import { type OldAuthentication, oldAuthentication } from './old-authentication.js';
import { AuthorizeStepBase, NextUrlBase, RefreshTokenBase } from './pipeline-steps.js';
import { ShellsBase } from './shells.js';

/** The plugin's options: `configure(options)` sets them, and `current` shows them. */
export class BaseConfig extends Config<CurrentOptions, ShownOptions> {
  constructor() {
    super(pluginLog(), standardFeatures());
  }
}

/** Signs users in and out, and tells who is signed in. */
export class AuthService extends AuthApi {
  static inject: unknown[] = [Container];
  /** @deprecated For apps that reached into aurelia-auth's service. Each member names what replaces it. */
  declare readonly auth: OldAuthentication;

  constructor(container: Container) {
    super(coreOf(container, EDITION));
    // Hidden from whatever serialises the service.
    Object.defineProperty(this, 'auth', { value: oldAuthentication(this), writable: true, configurable: true });
  }
}

const EDITION: Edition = { Config: BaseConfig, Service: AuthService };

/** Sets up the shared `HttpClient` to carry the token. */
export class FetchConfig extends FetchConfigBase {
  static inject: unknown[] = [HttpClient, AuthService];
}

/** Applies the routes' rules, and keeps the page that a signed-out visitor wanted. */
export class AuthorizeStep extends AuthorizeStepBase {
  /** @internal */
  protected readonly edition = EDITION;
}

/** The page to return to, for apps that go there by themselves. As a step, it keeps that page. */
export class NextUrl extends NextUrlBase {
  /** @internal */
  protected readonly edition = EDITION;
}

/** Holds a navigation until a renewal that is due has ended. */
export class RefreshToken extends RefreshTokenBase {
  /** @internal */
  protected readonly edition = EDITION;
}

/** Shows one root component to the signed-out and another to the signed-in. */
export class Shells extends ShellsBase {
  /** @internal */
  protected readonly edition = EDITION;
}

/** `router.navigation | authFilter` keeps the items that the visitor may see, and follows the session by itself. */
export class AuthFilterValueConverter extends AuthFilterBase {
  /** @internal */
  protected readonly edition = EDITION;
}

/** The plugin's entry point. `setup` is the options, or a function that is given the `BaseConfig`. */
export function configure(
  framework: FrameworkConfiguration,
  setup?: AuthOptions | ((config: BaseConfig) => unknown),
): Promise<void> {
  return configurePlugin(framework, EDITION, AuthFilterValueConverter, setup);
}
