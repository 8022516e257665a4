import type { AuthError } from '../../core/base/auth-error.js';
import { sleep, timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { ProfileLoader } from '../../core/session/user.js';
import { createTabLock } from '../renewal/tab-lock.js';
import type { UserOptions } from './options.js';
import { profileIn, requestProfile } from './request.js';
import { type Copy, createShelf } from './shelf.js';

/** Tabs that want the profile within this time of one another share one request. */
const SHARED_MS = 10_000;
/** How long a tab waits for a profile that another has just got, and how often it looks. */
const HANDOVER_MS = 1000;
const LOOK_MS = 20;

export interface Loader extends ProfileLoader {
  /** How long ago the profile that this tab has was asked for. */
  ageMs(): number;
}

export function createLoader(core: Core<UserOptions>): Loader {
  const { options, events, session, keeperOf, user, lifetime } = core;
  const lock = createTabLock(core, 'user');
  const shelf = createShelf(core, (copy) => adopt(copy) && shelf.keep(copy));
  /** Both are for the session that their signal stands for. */
  let held: { era: AbortSignal; at: number } | undefined;
  let flight: { era: AbortSignal; done: Promise<void> } | undefined;

  function ageMs(): number {
    const age = held?.era === session.signal() ? Date.now() - held.at : Infinity;
    // The device's clock has been set back.
    return age < 0 ? Infinity : age;
  }

  /** Takes a copy, unless a later one has overtaken it. */
  function adopt({ at, profile }: Copy): boolean {
    if (Date.now() - at > ageMs()) return false;
    session.learn(profile);
    held = { era: session.signal(), at };
    if (session.get()) user.setProfile(profile);
    return true;
  }

  async function ask(): Promise<unknown> {
    const [record, era, at] = [session.get(), session.signal(), Date.now()];
    if (record?.isAssumed) return record.claims;
    const body = await requestProfile(core);
    const present = session.get();
    if (!present || era.aborted) return body;
    if (body === null && options.logoutOnEmptyProfile) {
      session.end('expired');
      return body;
    }
    try {
      const copy = { id: present.id, at, profile: profileIn(core, body) };
      // It may have turned out to be another user's, whose session has begun with that.
      const id = adopt(copy) && session.get()?.id;
      if (id) shelf.share({ ...copy, id });
    } catch (error) {
      events.report(error);
    }
    return body;
  }

  /** Runs under the lock. Its last holder may have got a profile that has yet to reach this tab. */
  async function askUnlessShared(id: string, signal: AbortSignal): Promise<void> {
    const handoverEnd = Date.now() + ((await lock.flags(id)).length ? HANDOVER_MS : 0);
    while (!signal.aborted) {
      const stored = shelf.read();
      if (stored) adopt(stored);
      if (ageMs() < SHARED_MS) return;
      if (Date.now() >= handoverEnd) break;
      await sleep(LOOK_MS);
    }
    if (signal.aborted) return;
    await ask();
    if (ageMs() < SHARED_MS) await lock.setFlag(id, HANDOVER_MS);
  }

  async function run(id: string, era: AbortSignal): Promise<void> {
    const limit = timeLimit(options, 'requestTimeoutSeconds', 'The profile');
    await withTimeLimit(limit, [era, lifetime], (signal) => lock.run(signal, () => askUnlessShared(id, signal))).catch(
      (error: AuthError) => events.report(error),
    );
    if (flight?.era === era) flight = undefined;
  }

  return {
    ask,
    ageMs,
    isNeeded() {
      const record = session.peek();
      // Where the page holds no token, the claims are the profile already.
      return Boolean(record && options.loadUser && (options.loadUser !== true || !keeperOf(record).recheck));
    },
    atHand() {
      const record = session.peek();
      const copy = record?.isAssumed ? { at: Date.now(), profile: {} } : shelf.read();
      if (!copy) return undefined;
      held = { era: session.signal(), at: copy.at };
      session.learn(copy.profile);
      return copy.profile;
    },
    async load() {
      const [record, era] = [session.get(), session.signal()];
      if (!record || record.isAssumed) return undefined;
      if (flight?.era !== era) flight = { era, done: run(record.id, era) };
      return flight.done;
    },
  };
}
