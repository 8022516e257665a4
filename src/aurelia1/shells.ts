import { Aurelia, CompositionTransaction, type Controller, type ViewSlot } from 'aurelia-framework';
import { toRoute } from '../core/access/routes.js';
import { AuthError } from '../core/base/auth-error.js';
import type { Core } from '../core/core.js';
import { isLapse, isLogout, isSignInHere, type SessionChange } from '../core/session/change.js';
import { navigateWithAnchor, presentAnchor } from './anchors.js';
import { AppPart } from './app-part.js';
import type { RootRouter, RouterNavigation } from './router-navigation.js';

/** A root component, as `setRoot` takes it: a module name or a class. */
type Root = string | (new (...dependencies: never[]) => object);

// The members of the framework and the router that their typings leave out.
type App = Pick<Aurelia, 'start' | 'setRoot'> & { root?: Controller; hostSlot: ViewSlot };
type Recognizer = { recognize(route: string): { length: number } | undefined };
type ShellRouter = RootRouter & {
  _recognizer: Recognizer;
  _childRecognizer: Recognizer;
  catchAllHandler?: unknown;
  fallbackRoute?: string;
  pipelineProvider: { steps: { steps?: unknown[] }[] };
  viewPorts: Record<string, { _notify?(): void }>;
};

export abstract class ShellsBase extends AppPart {
  /** Takes the place of `aurelia.setRoot`, and resolves when the first shell is shown. `host` is as for `setRoot`. */
  async start(roots: { signedOut: Root; signedIn: Root }, host?: string | Element): Promise<void> {
    const { container } = this;
    const app = container.get(Aurelia) as unknown as App;
    await app.start();
    const core = this.appCore();
    const { session, guard, events } = core;
    const navigation = core.host.navigation as RouterNavigation;
    if (!roots?.signedOut || !roots.signedIn || navigation.swap) {
      throw new AuthError('config', 'Call Shells.start once, with a root component for both signedOut and signedIn.');
    }
    await (navigation.swap = core.startup.briefly(Promise.resolve(guard.ready([{ rule: true, params: {} }]))));

    const router = navigation.router() as ShellRouter | undefined;
    const resetRouter = router && resetterOf(router);
    let user = session.get();
    let cause: SessionChange | undefined;

    async function swap(): Promise<void> {
      if (!navigation.outgoing) return;
      // A sign-in says where it leads once its profile is there.
      if (cause && isSignInHere(cause) && cause.cause !== 'setToken') await core.user.loader()?.load();
      const hadRouter = router?.isActive;
      const home = navigation.rootPath();
      router?.deactivate();
      await navigation.idle();
      await removeRoot(app, router, core);
      // A root that failed to load has left its transaction open.
      container.unregister(CompositionTransaction);
      navigation.outgoing = false;
      const loggedOut = cause && isLogout(cause);
      if (router) resetRouter?.(routeHandler(core, router, Boolean(user), cause, hadRouter));
      await app.setRoot((user ? roots.signedIn : roots.signedOut) as string, host as Element);
      // With no router to move it, the address would lead the next user to this user's page.
      if (loggedOut && !router?.isActive) history.replaceState(null, '', home);
    }

    function queueSwap(): Promise<void> {
      navigation.outgoing = true;
      const done = Promise.resolve(navigation.swap).then(swap);
      navigation.swap = done.catch(events.report);
      return done;
    }

    function onChange(change: SessionChange): void {
      const userChanged = change.kind === 'began' && change.user === 'other';
      const previous = user;
      user = session.get();
      const keepsShell = previous && user ? !userChanged : previous === user;
      if (core.lifetime.aborted || keepsShell) return;
      const page = navigation.first ?? navigation.route();
      if (isLapse(change) && page) guard.remember(page);
      navigation.first = undefined;
      cause = change;
      void queueSwap();
    }
    session.watch((change) => core.pageWatch.isKept() || onChange(change));
    core.pageWatch.shell = onChange;
    // A root that fails because the session ended under it is no failure of the start.
    await queueSwap().catch((error: unknown) => {
      if (!cause) throw error;
    });
    await navigation.swap;
  }
}

/** Takes the root off the page with all its hooks, where `setRoot` would only detach it. */
async function removeRoot(app: App, router: ShellRouter | undefined, { events }: Core): Promise<void> {
  const { root } = app;
  if (!root) return;
  app.root = undefined;
  const pages =
    router?.currentInstruction
      ?.getAllInstructions()
      .flatMap(({ viewPortInstructions }) => Object.values(viewPortInstructions))
      .map((port) => (port as { component?: { viewModel: object } }).component?.viewModel) ?? [];
  for (const viewModel of [root.viewModel, ...pages].reverse() as ({ deactivate?(): unknown } | undefined)[]) {
    await (async () => viewModel?.deactivate?.())().catch(events.report);
  }
  void app.hostSlot.removeAll(false, true);
  root.unbind();
}

/** Gives the function that takes the router back to how it is now. `reset` alone leaves much of a shell's set-up behind. */
function resetterOf(router: ShellRouter): (routeHandler: (route: string) => unknown) => void {
  const { options, title, titleSeparator, transformTitle, fallbackRoute, catchAllHandler } = router;
  const slots = router.pipelineProvider.steps.map((slot) => [slot, slot.steps?.slice()] as const);
  return (routeHandler) => {
    router.reset();
    Object.assign(router, {
      options: { ...options, routeHandler },
      title,
      titleSeparator,
      transformTitle,
      fallbackRoute,
      catchAllHandler,
    });
    Object.assign(router.history, { options: undefined, previousLocation: undefined });
    for (const [slot, steps] of slots) if (steps) slot.steps = [...steps];
  };
}

/** What one shell's router does with each address. `cause` is the change that brought the shell; the first has none. */
function routeHandler(
  core: Core,
  router: ShellRouter,
  signedIn: boolean,
  cause?: SessionChange,
  hadRouter?: boolean,
): (route: string) => unknown {
  const { options, guard, returnPage } = core;
  const navigation = core.host.navigation as RouterNavigation;
  const knows = (route: string): unknown =>
    router._recognizer.recognize(route)?.length || router._childRecognizer.recognize(route)?.length;
  const goTo = (route: string): unknown => navigateWithAnchor(router, route, { replace: true });
  const entrance = (): string => toRoute((signedIn ? options.loginRedirect : options.loginRoute) || '/');
  let started = false;

  /** `leftOver` is an address that the other shell was on, which nobody has asked this one for. */
  function load(route: string, leftOver?: boolean): unknown {
    if (knows(route)) return router.loadUrl(route);
    // The bare address is no deep link, and must not take the place of one or of loginRedirect.
    if (!signedIn && route !== '/' && (!leftOver || (cause && isLapse(cause))))
      guard.remember(route + presentAnchor(router));
    // Once a page is shown, the signed-in router deals with an unknown route as any router does.
    const handled = router.catchAllHandler || (router.currentInstruction ? signedIn : router.fallbackRoute);
    const instead = (leftOver || !handled || (signedIn && guard.isLoginPage(route))) && [entrance(), '/'].find(knows);
    return instead ? goTo(instead) : router.loadUrl(route);
  }

  function loadFirst(address: string): unknown {
    const { first } = navigation;
    navigation.first = undefined;
    // A shell with no router could not read the deep link, which is still in the address.
    const deepLink = cause && !hadRouter && signedIn && address !== '/' && first === entrance();
    const target = !deepLink && (first ?? (signedIn && (cause || guard.isLoginPage(address)) && returnPage.take()));
    return target ? goTo(target) : load(address, Boolean(cause && (hadRouter || !signedIn)));
  }

  return async (route) => {
    if (started) {
      const wasKept = core.pageWatch.isKept();
      // A shell needs no AuthorizeStep, which would do this.
      guard.announceNavigation();
      // The swap that has waited takes the address from here.
      return wasKept && navigation.outgoing ? undefined : load(route);
    }
    started = true;
    if (!navigation.outgoing) await loadFirst(route);
    await navigation.idle();
    // `setRoot` waits for the first page, and would wait for ever for one that failed.
    if (!router.currentInstruction) Object.values(router.viewPorts).forEach((port) => port._notify?.());
  };
}
