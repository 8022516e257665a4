import type { HookLists } from '../base/hooks.js';
import { waitAtMost } from '../base/waiting.js';

/** How long the features may hold up the app's start, and how long they and an open first page may together. */
const FEATURES_MS = 2000;
const FIRST_PAGE_MS = 2500;

export interface StartHook {
  /** Runs before the app boots, which waits for it until `overdue` aborts. After that, gated routes and requests wait. */
  start?(overdue: AbortSignal): Promise<unknown> | undefined;
}

/** Lets the app start in time, whatever hangs. */
export interface Startup {
  run(): Promise<void>;
  /** The work that the app has started without, while it goes on. It never rejects. */
  unfinished(): Promise<void> | undefined;
  /** Waits for something that a page can be shown without, for as long as the start has time left. */
  briefly(work: Promise<unknown>): Promise<void>;
}

export function createStartup(hooks: HookLists<StartHook>): Startup {
  let beganAt: number | undefined;
  let unfinished: Promise<void> | undefined;

  /** The device's clock may be set back meanwhile. */
  const leftOf = (ms: number): number => Math.min(ms, ms + (beganAt ?? Date.now()) - Date.now());

  return {
    unfinished: () => unfinished,
    briefly: (work) => waitAtMost(Math.min(FEATURES_MS, leftOf(FIRST_PAGE_MS)), work),
    async run() {
      beganAt = Date.now();
      const overdue = new AbortController();
      const late: Promise<unknown>[] = [];
      for (const start of hooks.start) {
        const work = start(overdue.signal);
        if (!work) continue;
        let isDone = false;
        await waitAtMost(
          leftOf(FEATURES_MS),
          work.finally(() => (isDone = true)),
        );
        if (isDone) continue;
        late.push(work);
        overdue.abort();
      }
      if (late.length) unfinished = Promise.allSettled(late).then(() => (unfinished = undefined));
    },
  };
}
