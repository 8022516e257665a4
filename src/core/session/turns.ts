import { openChannel } from '../channel.js';
import type { Context } from '../context.js';
import { randomText } from '../random.js';
import { sleep } from '../waiting.js';
import { sessionKey } from './storage.js';

/** How long a claim gets to reach the other tabs, where there are no Web Locks. */
const CLAIM_MS = 150;

/** Lets tabs work one at a time, and leave notes that the next one is sure to see. */
export interface Turns {
  take(signal: AbortSignal, work: () => Promise<void>): Promise<void>;
  leaveNote(note: string, ms: number): Promise<void>;
  /** What follows `prefix` in each note that begins with it. */
  notes(prefix: string): Promise<string[]>;
}

export function createTurns(context: Context): Turns {
  const scope = (): string => `${sessionKey(context.options, 'turn')}:`;
  const byMessage = turnsByMessage(scope, context);
  if (!globalThis.navigator?.locks) return byMessage;
  const turns = turnsByLock(scope, context);
  const { take } = turns;
  // A browser that blocks the site's storage has Web Locks, but refuses them.
  turns.take = (signal, work) =>
    take(signal, work).catch((error: Error) => {
      if (error.name !== 'SecurityError') throw error;
      return Object.assign(turns, byMessage).take(signal, work);
    });
  return turns;
}

function endings(names: string[], prefix: string): string[] {
  return names.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
}

/** A note is a second lock, taken before the turn is given up. Storage would not do: the next tab can still read the old value. */
function turnsByLock(scope: () => string, { lifetime }: Context): Turns {
  const { locks } = navigator;
  return {
    take: async (signal, work) => locks.request(scope(), { signal }, work),
    leaveNote: (note, ms) =>
      new Promise((left, failed) => {
        locks
          .request(scope() + note, { mode: 'shared' }, () => {
            left();
            return sleep(ms, lifetime);
          })
          .catch(failed);
      }),
    notes: async (prefix) => endings((await locks.query()).held?.map(({ name }) => name ?? '') ?? [], scope() + prefix),
  };
}

/** For plain-HTTP pages: each tab posts a claim, and the oldest claim goes first. */
function turnsByMessage(scope: () => string, { options, lifetime }: Context): Turns {
  const board = new Map<string, number>();
  const pin = ([note, until]: [string, number]): void => void board.set(note, until);
  const tell = openChannel('turns', lifetime, pin);

  async function leaveNote(note: string, ms: number): Promise<void> {
    const entry: [string, number] = [scope() + note, Date.now() + ms];
    pin(entry);
    tell(entry);
  }

  async function notes(prefix: string): Promise<string[]> {
    for (const [note, until] of board) if (until <= Date.now()) board.delete(note);
    return endings([...board.keys()], scope() + prefix);
  }

  return {
    leaveNote,
    notes,
    async take(signal, work) {
      const claim = Date.now() + randomText();
      await leaveNote(`claim:${claim}`, options.requestTimeoutSeconds * 2000);
      try {
        do await sleep(CLAIM_MS);
        while (!signal.aborted && (await notes('claim:')).some((other) => other < claim));
        if (!signal.aborted) await work();
      } finally {
        await leaveNote(`claim:${claim}`, 0);
      }
    },
  };
}
