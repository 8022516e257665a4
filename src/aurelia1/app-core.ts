import { EventAggregator } from 'aurelia-event-aggregator';
import { HttpClient, RetryInterceptor } from 'aurelia-fetch-client';
import { type Container, LogManager, signalBindings } from 'aurelia-framework';
import { isGated } from '../core/access/rules.js';
import { AppLink } from '../core/app-link.js';
import type { AuthApi } from '../core/auth-api.js';
import { AuthError } from '../core/base/auth-error.js';
import type { Log } from '../core/base/host.js';
import type { Config } from '../core/config/config.js';
import { type Core, createCore } from '../core/core.js';
import { keepInterceptorsInOrder } from '../core/http/interceptor-order.js';
import type { CurrentOptions } from '../features/all-options.js';
import { seenLog, warnOfBareClient, warnOfUnknownForm } from '../features/set-up-mistakes.js';
import { routerNavigation } from './router-navigation.js';

/** The binding signal that follows every change of the session. */
export const SESSION_SIGNAL = 'aurelia-signin:session';

/** The keys under which an app's container holds the options and the service: the main entry's, or the lean one's. */
export interface Edition {
  Config: new () => Config<CurrentOptions>;
  Service: new (container: Container) => AuthApi;
}

const apps = new WeakMap<Container, { core: Core; edition: Edition }>();

export const pluginLog = (): Log =>
  seenLog(LogManager.getLogger('aurelia-signin'), () => LogManager.getAppenders?.().length !== 0);

function warnOfPage(core: Core): void {
  if (isGated(core.host.navigation.shownLevels()) && !core.guard.isInUse() && !core.session.peek())
    core.warn(
      'A route with a rule was shown to a visitor. Call config.addAuthorizeStep(AuthorizeStep) in configureRouter.',
    );
  warnOfUnknownForm(core, 'Add AuthForm to globalResources.');
}

function createAppCore(root: Container, edition: Edition): Core {
  keepInterceptorsInOrder({
    Client: HttpClient,
    Retry: RetryInterceptor,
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
  // Later than the watchers, so that every service shows the new state by then.
  const signal = (): void => queueMicrotask(() => signalBindings(SESSION_SIGNAL));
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
