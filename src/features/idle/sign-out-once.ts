import type { Core } from '../../core/core.js';
import type { SessionRecord } from '../../core/session/record.js';
import { createTabLock } from '../renewal/tab-lock.js';

/** Long enough for the tabs whose timers rang together. Later ones have heard of the end. */
const TOLD_FLAG_MS = 30_000;

/** Ends a session at its issuer, unless another tab has done so. It resolves once that has begun. */
export function createSignOutOnce(core: Core): (record: SessionRecord) => Promise<void> {
  const { keeperOf, events, lifetime } = core;
  const lock = createTabLock(core, 'idle');
  return (record) =>
    lock.run(lifetime, async () => {
      if ((await lock.flags(record.id)).length) return;
      keeperOf(record).signOut({ stay: true }).catch(events.report);
      await lock.setFlag(record.id, TOLD_FLAG_MS);
    });
}
