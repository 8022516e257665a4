import { EventAggregator } from 'aurelia-event-aggregator';
import { HttpClient } from 'aurelia-fetch-client';
import { type Container, LogManager } from 'aurelia-framework';
import { isGated } from '../core/access/rules.js';
import { AppLink } from '../core/app-link.js';
import type { AuthApi } from '../core/auth-api.js';
import { AuthError } from '../core/base/auth-error.js';
import type { Log } from '../core/base/host.js';
import type { Config } from '../core/config/config.js';
import { type Core, createCore } from '../core/core.js';
import { keepInterceptorsInOrder } from '../core/http/interceptor-order.js';
import type { CurrentOptions, ShownOptions } from '../features/all-options.js';
import { seenLog, warnOfBareClient, warnOfUnknownElements } from '../features/set-up-mistakes.js';
import { handClientToInterceptors, isRetry } from './older/fetch-client.js';
import { keepRouterOptions } from './older/router.js';
import { routerNavigation } from './router-navigation.js';
import { sessionSignal } from './session-signal.js';

/** The keys under which an app's container holds the options and the service: the main entry's, or the lean one's. */
export interface Edition {
  Config: new () => Config<CurrentOptions, ShownOptions>;
  Service: new (container: Container) => AuthApi;
}

const apps = new WeakMap<Container, { core: Core; edition: Edition }>();

/** An older logger does not list its appenders, and has a level only once the app has set it up. */
const hasSink = (): boolean => Boolean(LogManager.getAppenders?.().length ?? LogManager.getLevel?.());

export const pluginLog = (): Log => seenLog(LogManager.getLogger('aurelia-signin'), hasSink);

function warnOfPage(core: Core): void {
  if (isGated(core.host.navigation.shownLevels()) && !core.guard.isInUse() && !core.session.peek())
    core.warn(
      'A route with a rule was shown to a visitor. Call config.addAuthorizeStep(AuthorizeStep) in configureRouter.',
    );
  warnOfUnknownElements(core, (name) => `Add ${name} to globalResources.`);
}

function createAppCore(root: Container, edition: Edition): Core {
  keepRouterOptions();
  handClientToInterceptors();
  keepInterceptorsInOrder({
    Client: HttpClient,
    isRetry,
    listOf: (client) => client.interceptors,
    onBare401: (url) => warnOfBareClient(core, url, 'Call FetchConfig.configure() at the start.'),
  });
  root.get(AppLink).auth = () => root.get(edition.Service);
  // Other services are looked up at use, so the app can replace them.
  const core = createCore(root.get(edition.Config), {
    client: () => root.get(HttpClient),
    send: (request) => fetch(request),
    resolve: (type) => root.get(type),
    publish: (event, payload) => root.get(EventAggregator).publish(event, payload),
    log: pluginLog(),
    navigation: routerNavigation(root),
  });
  const signal = sessionSignal();
  core.session.watch(signal);
  core.user.watch(signal);
  root.get(EventAggregator).subscribe?.('router:navigation:success', () => warnOfPage(core));
  return core;
}

/** The one core of the app that a container belongs to. */
export function coreOf({ root }: Container, edition: Edition): Core {
  const app = apps.get(root) ?? { core: createAppCore(root, edition), edition };
  apps.set(root, app);
  // The other entry's classes would have options of their own, which nobody has set.
  if (app.edition !== edition) {
    throw new AuthError('config', 'The app imports from both aurelia-signin and aurelia-signin/lean. Use one of them.');
  }
  return app.core;
}
