// `location.assign` is not final: any later navigation cancels it. And until the provider has ended its own session,
// a sign-in in any tab would go straight through. So while a visit to a logout page is pending, both must wait.
import { aborted } from '../../core/base/auth-error.js';
import { sleep, waitAtMost } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import { storedValue } from '../../core/session/storage-keys.js';

/** A page that is still here after this long is not going to be left, and a tab that the user looks at waits no longer. */
const LONGEST_VISIT_MS = 10_000;
const ROUTER_WAIT_MS = 1000;
const POLL_MS = 100;
/** How often a visit that the app's own navigation has cancelled is begun again. */
const MOST_TRIES = 3;

export interface LogoutVisit {
  /** Holds sign-ins back while `findPage` runs, and visits the page that it resolves with. It resolves before leaving. */
  run(findPage: (afterVisit: Promise<void>) => Promise<string | undefined>): Promise<void>;
  /** Resolves once a sign-in may begin. Rejects with `aborted` if this tab was on its way to a logout page. */
  finished(signal: AbortSignal): Promise<void>;
  /** Called once the storage keys are known: if this tab has made a visit, it is back. */
  arrived(): void;
}

export function createLogoutVisit({ options, host, session, destinations }: Core): LogoutVisit {
  const pendingSince = storedValue(options, 'leaving');
  const isOwnVisit = storedValue(options, 'leaving', 'sessionStorage');
  /** Resolves with whether this tab has tried to leave. */
  let ownLogout: Promise<boolean> | undefined;

  function clear(): void {
    pendingSince.set();
    isOwnVisit.set();
  }

  /** Resolves if the page is still here after all, or is back from the browser's cache. */
  async function leaveFor(page: string): Promise<void> {
    // The router, and whatever the app does after `logout`, get their navigations done first.
    await waitAtMost(ROUTER_WAIT_MS, host.navigation.settled());
    pendingSince.set(String(Date.now()));
    let address = '';
    let tries = 0;
    for (const deadline = Date.now() + LONGEST_VISIT_MS; Date.now() < deadline && isOwnVisit.get() !== 'back';) {
      if (address !== location.href && tries < MOST_TRIES) {
        address = location.href;
        tries += 1;
        location.assign(page);
      }
      await sleep(POLL_MS);
    }
  }

  function isPendingElsewhere(): boolean {
    const waitedMs = Math.abs(Date.now() - Number(pendingSince.get()));
    return waitedMs < (document.hidden ? options.signInTimeoutSeconds * 1000 : LONGEST_VISIT_MS);
  }

  return {
    arrived() {
      if (isOwnVisit.get() && !ownLogout) clear();
    },
    run(findPage) {
      pendingSince.set(String(Date.now()));
      isOwnVisit.set('pending');
      const visit = new AbortController();
      const afterVisit = new Promise<void>((resolve) => {
        globalThis.addEventListener?.('pagehide', () => resolve(), { signal: visit.signal });
        visit.signal.addEventListener('abort', () => resolve());
      });
      globalThis.addEventListener?.('pageshow', ({ persisted }) => persisted && isOwnVisit.set('back'), {
        signal: visit.signal,
      });

      const found = findPage(afterVisit);
      async function visitPage(): Promise<boolean> {
        const page = await found.catch(() => undefined);
        // Somebody may have signed in again meanwhile.
        const leaves = Boolean(page) && !session.get();
        if (page && leaves) {
          destinations.hold(visit.signal);
          await leaveFor(page);
        }
        clear();
        visit.abort();
        ownLogout = undefined;
        return leaves;
      }
      ownLogout = visitPage();
      return found.then(() => undefined);
    },
    async finished(signal) {
      if (await ownLogout) throw aborted();
      while (!signal.aborted && isPendingElsewhere()) await sleep(POLL_MS);
    },
  };
}
