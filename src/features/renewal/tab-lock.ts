import { openChannel } from '../../core/base/channel.js';
import { randomText } from '../../core/base/random.js';
import { anySignal, sleep } from '../../core/base/waiting.js';
import type { Context } from '../../core/config/context.js';
import { sessionKey } from '../../core/session/storage-keys.js';

/** How long a claim gets to reach the other tabs, where there are no Web Locks. */
const CLAIM_MS = 150;

/** Lets tabs work one at a time, and set flags that the next one is sure to see. Tabs of release 0.1.0 use the same names. */
export interface TabLock {
  /** Runs `work` under the lock. `signal` ends the wait for it. */
  run(signal: AbortSignal, work: () => Promise<void>): Promise<void>;
  /** The flag stands for `ms`, or until `unless` aborts. */
  setFlag(name: string, ms: number, unless?: AbortSignal): Promise<void>;
  /** What follows `prefix` in the name of each flag that begins with it. */
  flags(prefix: string): Promise<string[]>;
}

export function createTabLock(context: Context, purpose = 'turn'): TabLock {
  const scope = (): string => `${sessionKey(context.options, purpose)}:`;
  const byMessage = lockByMessage(scope, context);
  if (!globalThis.navigator?.locks) return byMessage;
  const lock = webLock(scope, context);
  const { run } = lock;
  lock.run = (signal, work) =>
    run(signal, work).catch((error: Error) => {
      // A browser that blocks the site's storage has Web Locks, but refuses them.
      if (error.name !== 'SecurityError') throw error;
      return Object.assign(lock, byMessage).run(signal, work);
    });
  return lock;
}

function endings(names: string[], prefix: string): string[] {
  return names.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
}

/** A flag is a second lock, taken before the first is given up. Storage would not do: the next tab can still read the old value. */
function webLock(scope: () => string, { lifetime }: Context): TabLock {
  const { locks } = navigator;
  return {
    run: async (signal, work) => locks.request(scope(), { signal }, work),
    setFlag: (name, ms, unless) =>
      new Promise((isSet, failed) => {
        const hold = (): Promise<void> => {
          isSet();
          return sleep(ms, unless ? anySignal(unless, lifetime) : lifetime);
        };
        locks.request(scope() + name, { mode: 'shared' }, hold).catch(failed);
      }),
    async flags(prefix) {
      const { held = [] } = await locks.query();
      return endings(
        held.map(({ name }) => name ?? ''),
        scope() + prefix,
      );
    },
  };
}

/** For plain-HTTP pages: each tab posts a claim, and the oldest claim goes first. */
function lockByMessage(scope: () => string, { options, lifetime }: Context): TabLock {
  const deadlines = new Map<string, number>();
  const sendToTabs = openChannel<[name: string, until: number]>('turns', lifetime, (flag) => deadlines.set(...flag));

  async function setFlag(name: string, ms: number, unless?: AbortSignal): Promise<void> {
    const clear = (): void => void setFlag(name, 0);
    unless?.addEventListener('abort', clear);
    // A Web Lock would end with the page by itself.
    if (unless) globalThis.addEventListener?.('pagehide', clear, { signal: unless });
    const flag: [string, number] = [scope() + name, Date.now() + ms];
    deadlines.set(...flag);
    sendToTabs(flag);
  }

  async function flags(prefix: string): Promise<string[]> {
    for (const [name, until] of deadlines) if (until <= Date.now()) deadlines.delete(name);
    return endings([...deadlines.keys()], scope() + prefix);
  }

  return {
    setFlag,
    flags,
    async run(signal, work) {
      const claim = Date.now() + randomText();
      // Long enough for the wait for the lock and for a late reply.
      await setFlag(`claim:${claim}`, options.requestTimeoutSeconds * 3000);
      try {
        do await sleep(CLAIM_MS);
        while (!signal.aborted && (await flags('claim:')).some((other) => other < claim));
        if (!signal.aborted) await work();
      } finally {
        await setFlag(`claim:${claim}`, 0);
      }
    },
  };
}
