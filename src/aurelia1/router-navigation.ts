import { EventAggregator } from 'aurelia-event-aggregator';
import type { Container } from 'aurelia-framework';
import { type AppRouter, type NavigationInstruction, Router } from 'aurelia-router';
import { createEviction } from '../core/access/eviction.js';
import { hashAddressOf } from '../core/access/routes.js';
import type { Navigation } from '../core/base/host.js';
import { navigateWithAnchor, presentAnchor } from './anchors.js';
import { levelsOf, ruleOf, shownBy } from './route-rules.js';

/** The root router, with the members that its typings leave out. */
export type RootRouter = AppRouter & {
  isActive?: boolean;
  _dequeueInstruction(): unknown;
  history: { fragment?: string };
  options: { routeHandler?(route: string): unknown };
};

/** The core's view of the router, and what `Shells` needs to hand over from one root's router to the next. */
export interface RouterNavigation extends Navigation {
  router(): RootRouter | undefined;
  /** Resolves once no navigation is under way. */
  idle(): Promise<void>;
  /** The route that the next router to start loads first. */
  first?: string;
  /** The running router is about to be replaced, so navigations are for the next. */
  outgoing?: boolean;
  /** The latest swap of the root. Once there is one, `Shells` steers each first load. */
  swap?: Promise<unknown>;
}

export function routerNavigation(container: Container): RouterNavigation {
  // An app without the router plugin has none, and must not be given one.
  const rootRouter = (): RootRouter | undefined =>
    container.hasResolver(Router, true) ? (container.get(Router) as RootRouter) : undefined;
  const activeRouter = (): RootRouter | undefined => (rootRouter()?.isActive ? rootRouter() : undefined);
  const shownInstructions = (): NavigationInstruction[] =>
    activeRouter()?.currentInstruction?.getAllInstructions() ?? [];
  const eviction = createEviction('canDeactivate');
  let arrival: { dispose(): void } | undefined;

  function route(): string | null {
    const router = activeRouter();
    const fragment = router?.history.fragment;
    return router && fragment !== undefined ? fragment + presentAnchor(router) : null;
  }

  /** Only a router that has started knows whether routes go in the hash or the path, so its first load is steered. */
  function startAt(router: RootRouter, first: string): void {
    let steered = false;
    router.options.routeHandler = (asked: string) => {
      if (steered) return router.loadUrl(asked);
      steered = true;
      navigation.first = undefined;
      return navigateWithAnchor(router, first, { replace: true });
    };
  }

  async function idle(): Promise<void> {
    // A navigation that has just been asked for takes a few turns to begin.
    await new Promise((resolve) => setTimeout(resolve));
    while (rootRouter()?.isNavigating) {
      await new Promise((resolve) =>
        container.get(EventAggregator).subscribeOnce('router:navigation:complete', resolve),
      );
    }
  }

  function goTo(router: RootRouter, target: string, options: { replace: boolean }): void {
    navigateWithAnchor(router, target, options);
    // The router leaves a navigation in its queue if that comes just as a redirect is being wound up.
    if (router.isNavigating) void idle().then(() => router.isActive && router._dequeueInstruction());
  }

  function readmit(): void {
    arrival?.dispose();
    arrival = undefined;
    eviction.readmit();
  }

  const navigation: RouterNavigation = {
    route,
    shownLevels() {
      const shown = activeRouter()?.currentInstruction;
      return shown ? levelsOf(shown) : [];
    },
    shownComponents: () => shownInstructions().flatMap((level) => shownBy(level).guards),
    readmit,
    evict(refuses) {
      for (const level of shownInstructions()) eviction.evict(shownBy(level), refuses(ruleOf(level.config)));
      arrival ??= container.get(EventAggregator).subscribe('router:navigation:success', readmit);
    },
    idle,
    router: rootRouter,
    navigate(target, { replace } = {}) {
      const router = rootRouter();
      // The router ignores the route that it is on unless told to replace it, and the rules must be applied anew.
      if (router?.isActive && !navigation.outgoing)
        return goTo(router, target, { replace: replace || target === route() });
      navigation.first = target;
      if (router && !navigation.swap) startAt(router, target);
    },
    reload() {
      const shown = activeRouter()?.currentInstruction;
      const target = route();
      // `Shells` gives a new user a new root, and with it a new page.
      if (!shown || target === null || navigation.swap) return readmit();
      // The router makes a new component only where the module differs from the one that it shows.
      for (const viewPort of Object.values(shown.viewPortInstructions)) Object.assign(viewPort, { moduleId: null });
      navigation.navigate(target, { replace: true });
    },
    async settled() {
      let swap;
      do {
        await (swap = navigation.swap);
        await idle();
      } while (swap !== navigation.swap);
    },
    addressOf: (target) =>
      rootRouter()?.options.pushState ? navigation.rootPath() + target.slice(1) : hashAddressOf(target),
    rootPath() {
      const { pushState, root = '' } = rootRouter()?.options ?? {};
      return pushState ? `/${root}/`.replace(/\/+/g, '/') : (globalThis.location?.pathname ?? '/');
    },
  };
  return navigation;
}
