import type { Context } from '../config/context.js';
import type { Session } from './session.js';
import { storedValue } from './storage-keys.js';

/**
 * A logout holds for every tab until the next sign-in, even where a provider's own session would sign the user straight
 * back in. So does `remember: false`. Gives the function that tells whether one holds. `isOn` says if the app needs that.
 */
export function watchLogouts(
  { options, lifetime }: Context,
  session: Session,
  isOn = (): boolean => true,
): () => boolean {
  const mark = storedValue(options, 'logged_out');
  /** Another tab's message can come ahead of its mark. */
  let hasHeard = false;
  session.watch(({ kind, tab, cause, record }) => {
    if (!isOn() || kind === 'continued' || cause === 'expired') return;
    hasHeard = kind === 'ended';
    if (tab === 'this') mark.set(record && !record.tabOnly ? null : cause);
  }, lifetime);
  return () => hasHeard || Boolean(mark.get());
}
