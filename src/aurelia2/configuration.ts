import { IHttpClient, RetryInterceptor } from '@aurelia/fetch-client';
import { type IContainer, IEventAggregator, ILogger, type IRegistry, Registration } from '@aurelia/kernel';
import { AppTask, ISignaler, LifecycleHooks } from '@aurelia/runtime-html';
import { visitorOf } from '../core/access/rules.js';
import { Config } from '../core/config/config.js';
import type { AuthOptions } from '../core/config/options.js';
import { validate } from '../core/config/validation.js';
import { type Core, createCore } from '../core/core.js';
import { install } from '../core/http/fetch-interceptor.js';
import { AuthFilterValueConverter, SESSION_SIGNAL } from './auth-filter.js';
import { RouteGuard } from './route-guard.js';
import { LOGGER_SCOPE, RouterNavigation } from './router-navigation.js';
import { AuthService, IAuthConfig, IAuthService, ICore, INextUrl, nextUrlOf } from './services.js';

const loggerOf = (container: IContainer): ILogger => container.get(ILogger).scopeTo(LOGGER_SCOPE);

function configFor(container: IContainer, options: AuthOptions): Config {
  const config = new Config(loggerOf(container));
  config.configure(options);
  return config;
}

function coreFor(container: IContainer): Core {
  const core = createCore(container.get(IAuthConfig), {
    client: () => container.get(IHttpClient),
    publish: (event, payload) => container.get(IEventAggregator).publish(event, payload),
    log: loggerOf(container),
    navigation: container.get(RouterNavigation),
  });
  // Later than the watchers, so that the service shows the new state by then.
  core.session.watch(() => queueMicrotask(() => container.get(ISignaler).dispatchSignal(SESSION_SIGNAL)));
  return core;
}

function start(container: IContainer): Promise<void> {
  const core = container.get(ICore);
  container
    .get(IHttpClient)
    .configure(({ interceptors }) => install(interceptors, core.fetchRules.interceptor, RetryInterceptor));
  // The router skips `canLoad` for a page that stays, so each arrival is judged once more, as a whole.
  container.get(RouterNavigation).connect((route, rules) => {
    const verdict = core.guard.decide(route, rules, visitorOf(container.get(IAuthService)));
    if (verdict !== true) core.guard.go(verdict, true);
  });
  return core.beforeStart();
}

function register(container: IContainer, options: AuthOptions): IContainer {
  // Nothing is resolved here, so the order of an app's registrations does not matter.
  return container.register(
    Registration.cachedCallback(IAuthConfig, () => configFor(container, options)),
    Registration.cachedCallback(ICore, () => coreFor(container)),
    Registration.cachedCallback(IAuthService, () => new AuthService(container.get(ICore))),
    Registration.cachedCallback(INextUrl, () => nextUrlOf(container.get(ICore))),
    Registration.singleton(RouterNavigation, RouterNavigation),
    LifecycleHooks.define({}, RouteGuard),
    AuthFilterValueConverter,
    AppTask.creating(() => start(container)),
    AppTask.activated(ICore, (core) => void container.get(RouterNavigation).idle().then(core.afterStart)),
    AppTask.deactivated(ICore, (core) => core.stop()),
  );
}

/** The plugin, for `Aurelia.register`: as it is for the default options, or `AuthConfiguration.customize(options)`. */
export const AuthConfiguration = {
  register: (container: IContainer): IContainer => register(container, {}),
  customize(options: AuthOptions = {}): IRegistry {
    validate(options);
    return { register: (container: IContainer) => register(container, options) };
  },
};
