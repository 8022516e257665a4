import { IContainer, ILogger, resolve } from '@aurelia/kernel';
import {
  ILocationManager,
  type INavigationOptions,
  IRouter,
  IRouterEvents,
  IRouterOptions,
  pathUrlParser,
  type RouteNode,
  type Transition,
} from '@aurelia/router';
import type { ICustomElementViewModel } from '@aurelia/runtime-html';
import { createEviction } from '../core/access/eviction.js';
import { hashAddressOf, toRoute } from '../core/access/routes.js';
import type { Level, Navigation } from '../core/base/host.js';
import { levelOf, nodesBelow } from './route-rules.js';

export const LOGGER_SCOPE = 'aurelia-signin';

type Instructions = Transition['instructions'];
type HistoryStrategy = Instructions['options']['historyStrategy'];

/** The core's view of `@aurelia/router`. In an app without the router it does nothing. */
export class RouterNavigation implements Navigation {
  private readonly container = resolve(IContainer);
  private readonly log = resolve(ILogger).scopeTo(LOGGER_SCOPE);
  private router: IRouter | undefined;
  private hasStarted = false;
  private shown: string | null = null;
  /** What is shown. The router's own tree changes as soon as a navigation begins. */
  private levels: (Level & { page?: ICustomElementViewModel })[] = [];
  private loading: string | null = null;
  /** The plugin's own navigation, while it waits for the router to be free. */
  private wanted: { route: string } | undefined;
  private redirectStrategy: HistoryStrategy | undefined;
  private waiting: (() => void)[] = [];
  private readonly eviction = createEviction('canUnload');
  /** The component that was last loaded for each level of a route. */
  private readonly pages = new WeakMap<RouteNode['context'], ICustomElementViewModel>();

  /** Follows the router from now on. `arrived` hears of each page that has been loaded and is not about to be left. */
  connect({ began, arrived }: { began(): void; arrived(route: string): void }): void {
    if (!this.container.has(IRouterOptions, true)) return;
    const router = (this.router = this.container.get(IRouter));
    const events = this.container.get(IRouterEvents);
    const settle = (): void => {
      this.loading = null;
      this.waiting.splice(0).forEach((wake) => wake());
    };
    events.subscribe('au:router:navigation-start', ({ instructions }) => {
      this.hasStarted = true;
      began();
      // Read now, since matching rewrites the instructions. A node's own `path` is only the pattern.
      this.loading = this.routeOf(instructions, false);
      if (this.redirectStrategy) Object.assign(instructions.options, { historyStrategy: this.redirectStrategy });
      this.redirectStrategy = undefined;
    });
    events.subscribe('au:router:navigation-end', ({ finalInstructions }) => {
      const asked = this.loading;
      this.shown = this.routeOf(finalInstructions, true);
      this.levels = nodesBelow(router.routeTree.root).map((node) => ({
        ...levelOf(node),
        page: this.pages.get(node.context),
      }));
      this.readmit();
      settle();
      // Once the router has wound this navigation up, and only if it has not begun another.
      queueMicrotask(() => {
        if (!this.wanted && !router.isNavigating) arrived(asked ?? this.shown ?? '/');
      });
    });
    events.subscribe('au:router:navigation-cancel', settle);
    events.subscribe('au:router:navigation-error', settle);
    if (this.wanted) this.startAt(this.wanted.route);
  }

  navigate(route: string, { replace }: { replace?: boolean } = {}): void {
    this.load(route, () => (replace || route === this.shown ? this.replacing() : {}));
  }

  reload(): void {
    if (this.shown !== null) this.load(this.shown, () => ({ ...this.replacing(), transitionPlan: 'replace' }));
  }

  private load(route: string, optionsNow: () => INavigationOptions): void {
    const { router } = this;
    if (router && !this.hasStarted) return this.startAt(route);
    // The router's own queue loses a navigation when the one before it is redirected.
    const wanted = (this.wanted = { route });
    if (!router) return;
    const load = async (): Promise<unknown> => {
      if (this.wanted !== wanted) return undefined;
      this.wanted = undefined;
      return router.load(instructionFor(route), optionsNow());
    };
    (router.isNavigating ? this.idle().then(load) : load()).catch(() => {
      // Neither the route nor the router's message is repeated, since a query can hold a secret.
      this.log.error(
        'The router could not load the page that the plugin sent it to. Check loginRoute, loginRedirect and logoutRedirect.',
      );
    });
  }

  route(): string | null {
    return this.loading ?? this.shown;
  }

  settled(): Promise<void> {
    return this.idle();
  }

  shownLevels(): Level[] {
    return this.levels;
  }

  shownComponents(): object[] {
    return this.levels.flatMap(({ page }) => page ?? []);
  }

  addressOf(route: string): string {
    const usesPath = this.router && !this.router.options.useUrlFragmentHash;
    return usesPath ? this.rootPath().replace(/\/$/, '') + route : hashAddressOf(route);
  }

  notePage(page: ICustomElementViewModel, { context }: RouteNode): void {
    this.pages.set(context, page);
  }

  evict(refuses: (rule: unknown) => boolean): void {
    for (const { rule, page } of this.levels) {
      const controller = page?.$controller;
      if (!controller) continue;
      const hooks = controller.lifecycleHooks as { canUnload?: { instance: object }[] } | null;
      const guards = [page, ...(hooks?.canUnload ?? []).map(({ instance }) => instance)];
      this.eviction.evict({ elements: [controller.host], guards }, refuses(rule));
    }
  }

  readmit(): void {
    this.eviction.readmit();
  }

  rootPath(): string {
    return this.router
      ? // On a server, the location manager gives a relative address.
        new URL(this.container.get(ILocationManager).addBaseHref(''), 'http://app/').pathname
      : (globalThis.location?.pathname ?? '/');
  }

  /** Resolves once no navigation is under way. */
  async idle(): Promise<void> {
    // The router begins a queued navigation a few turns after the one before it has ended.
    await new Promise((wake) => setTimeout(wake));
    if (!this.router?.isNavigating) return;
    await new Promise<void>((wake) => this.waiting.push(wake));
    return this.idle();
  }

  /** What `canLoad` returns to send the visitor to a route instead. */
  redirectTo(route: string): string {
    // The router would push the redirect on top of a refused address, and Back would lead into it again.
    this.redirectStrategy = this.router?.currentTr.options.historyStrategy;
    if (route === this.shown) this.redirectStrategy = this.replacing().historyStrategy;
    return instructionFor(route);
  }

  private replacing(): { historyStrategy: HistoryStrategy } {
    return { historyStrategy: this.router?.options.historyStrategy === 'none' ? 'none' : 'replace' };
  }

  /** The router's first load reads the address. */
  private startAt(route: string): void {
    this.wanted = undefined;
    this.container
      .get(ILocationManager)
      .replaceState(null, '', this.router?.options.useUrlFragmentHash ? `/#${route}` : route);
  }

  private routeOf(instructions: Instructions, final: boolean): string {
    const route = toRoute(instructions.toUrl(final || instructions.isAbsolute, pathUrlParser, false));
    // Where routes go in the hash, the router would take a fragment for the whole route.
    return this.router?.options.useUrlFragmentHash ? route.replace(/#.*/, '') : route;
  }
}

/** With its leading slash, the router would strip the base path off a route, and could not parse the empty one. */
function instructionFor(route: string): string {
  return route.slice(1);
}
