import { IFetchFn, IHttpClient, HttpClient, RetryInterceptor } from '@aurelia/fetch-client';
import { type IContainer, IEventAggregator, ILogger, type IRegistry, Registration } from '@aurelia/kernel';
import { AppTask, ISignaler, LifecycleHooks } from '@aurelia/runtime-html';
import { visitorOf } from '../core/access/rules.js';
import { AppLink } from '../core/app-link.js';
import type { Log } from '../core/base/host.js';
import { Config } from '../core/config/config.js';
import type { Feature } from '../core/config/options.js';
import { type Core, createCore } from '../core/core.js';
import { addInterceptor, keepInterceptorsInOrder } from '../core/http/interceptor-order.js';
import type { AuthOptions } from '../features/all-options.js';
import { seenLog, warnOfBareClient, warnOfUnknownElements } from '../features/set-up-mistakes.js';
import {
  AuthAllowsValueConverter,
  AuthDeniesValueConverter,
  AuthFilterValueConverter,
  SESSION_SIGNAL,
} from './converters.js';
import { RouteGuard } from './route-guard.js';
import { LOGGER_SCOPE, RouterNavigation } from './router-navigation.js';
import { AuthService, IAuthConfig, IAuthService, ICore, INextUrl, nextUrlOf } from './services.js';

function loggerOf(container: IContainer): Log {
  const logger = container.get(ILogger).scopeTo(LOGGER_SCOPE);
  return seenLog(logger, () => container.get(ILogger).sinks.length > 0);
}

function configOf(log: Log, options: AuthOptions, builtIn: Feature[]): IAuthConfig {
  const config: IAuthConfig = new Config(log, builtIn);
  config.configure(options);
  return config;
}

/** A client's `interceptors` is a copy. */
function interceptorsOf(client: IHttpClient): object[] {
  let list: object[] = [];
  client.configure(({ interceptors }) => {
    list = interceptors;
  });
  return list;
}

const isRetry = (interceptor: object): boolean => interceptor instanceof RetryInterceptor;

function coreFor(container: IContainer): Core {
  keepInterceptorsInOrder({
    Client: HttpClient,
    isRetry,
    listOf: interceptorsOf,
    onBare401: (url) => warnOfBareClient(core, url, 'Use the shared IHttpClient, or add auth.tokenInterceptor.'),
  });
  container.get(AppLink).auth = () => container.get(IAuthService);
  const core = createCore(container.get(IAuthConfig), {
    client: () => container.get(IHttpClient),
    send: (request) => container.get(IFetchFn)(request),
    resolve: (type) => container.get(type),
    publish: (event, payload) => container.get(IEventAggregator).publish(event, payload),
    log: loggerOf(container),
    navigation: container.get(RouterNavigation),
  });
  // Later than the watchers, so that the service shows the new state by then.
  const signal = (): void => queueMicrotask(() => container.get(ISignaler).dispatchSignal(SESSION_SIGNAL));
  core.session.watch(signal);
  core.user.watch(signal);
  return core;
}

function start(container: IContainer): Promise<void> {
  const core = container.get(ICore);
  container
    .get(IHttpClient)
    .configure(({ interceptors }) => addInterceptor(interceptors, core.fetchRules.interceptor, isRetry));
  // The router skips `canLoad` for a page that stays, so each arrival is judged once more, as a whole.
  container.get(RouterNavigation).connect({
    began: core.guard.beginNavigation,
    arrived(route) {
      core.pageWatch.arrived(route, () => visitorOf(container.get(IAuthService)));
      warnOfUnknownElements(core, (name) => `Add ${name} to Aurelia.register(...).`);
    },
  });
  return core.beforeStart();
}

function register(container: IContainer, options: AuthOptions, builtIn: Feature[]): IContainer {
  // Nothing is resolved here, so the order of an app's registrations does not matter.
  return container.register(
    Registration.cachedCallback(IAuthConfig, () => configOf(loggerOf(container), options, builtIn)),
    Registration.cachedCallback(ICore, () => coreFor(container)),
    Registration.cachedCallback(IAuthService, () => new AuthService(container.get(ICore))),
    Registration.cachedCallback(INextUrl, () => nextUrlOf(container.get(ICore))),
    Registration.singleton(RouterNavigation, RouterNavigation),
    LifecycleHooks.define({}, RouteGuard),
    AuthFilterValueConverter,
    AuthAllowsValueConverter,
    AuthDeniesValueConverter,
    AppTask.creating(() => start(container)),
    AppTask.activated(ICore, (core) => void container.get(RouterNavigation).idle().then(core.afterStart)),
    AppTask.deactivated(ICore, (core) => core.stop()),
  );
}

export interface Configuration {
  register(container: IContainer): IContainer;
  customize(options?: AuthOptions): IRegistry;
}

/** An entry's `AuthConfiguration`, with the features that the entry brings. */
export function configurationWith(builtIn: () => Feature[]): Configuration {
  return {
    register: (container) => register(container, {}, builtIn()),
    customize(options = {}) {
      // A wrong option throws here, where the app names it. Warnings wait for the app's logger.
      configOf({ warn: () => undefined, error: () => undefined }, options, builtIn());
      return { register: (container: IContainer) => register(container, options, builtIn()) };
    },
  };
}
